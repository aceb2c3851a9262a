/** The traits shared with `LorenzPanel`, and what follows directly from them. */

import type { Pair } from "../engine/cloud";

export const MOST_PINS = 6;
export const SHAPE = ["rho", "sigma1", "sigma2"] as const;

export type PlotName =
  "points" | "cells" | "curves" | "ilf" | "marginals" | "aversion" | "weights" | "difference";

export type ControlName =
  | "data"
  | "presets"
  | "rho"
  | "sigma"
  | "delta"
  | "alpha"
  | "rank"
  | "pins"
  | "export"
  | "views"
  | "readout";

/** Something for the sliders to reshape. Groups of one table share a `family`. */
export interface Source {
  kind: "lognormal" | "class" | "data";
  family: string;
  label: string;
  names: Pair<string>;
  means: Pair;
  sigma: Pair;
  rho: number;
  /** The correlation of the scores in `points`, which ties can raise above `rho`. */
  latent: number;
  notes: string[];
  rows: number;
  /** The size of the summary that Python solves unless asked for every row. */
  summarySize: number | null;
  hasTable: boolean;
  groupColumn: string | null;
  groups: string[];
  group: string | null;
  points: Record<"x1" | "x2" | "leading" | "residual" | "weight", number[]> | null;
}

/** All that a solve depends on. */
export interface Scene {
  source: string;
  rho: number;
  sigma1: number;
  sigma2: number;
  people?: readonly Pair[] | null;
  exact?: boolean;
}

export interface Pin extends Scene {
  name: string;
  /** Which colour it has. */
  slot: number;
  preset?: boolean;
}

/** What a preset, Reset or a step of a tour changes: public traits, and these. */
export type Settings = Partial<Omit<State, `_${string}`>> & {
  /** A preset's name, or "" to leave the one on show. */
  preset?: string;
  source?: string;
  pins?: (Scene & { name: string })[];
};

export interface Preset {
  label: string;
  caption: string;
  settings: Settings;
}

export interface State {
  rho: number;
  sigma1: number;
  sigma2: number;
  delta1: number;
  delta2: number;
  alphas: readonly number[];
  rank: Pair;
  people: readonly Pair[];
  exact: boolean;
  plots: readonly PlotName[];
  controls: readonly ControlName[];
  _source: string;
  _sources: Record<string, Source>;
  _pins: readonly Pin[];
  _preset: string;
  _presets: Record<string, Preset>;
  /** What Reset returns to, and what is left when a preset goes. */
  _start: Pick<State, "people" | "alphas">;
}

export const TRAITS: readonly (keyof State)[] = [
  ...(["rho", "sigma1", "sigma2", "delta1", "delta2", "alphas", "rank", "people"] as const),
  ...(["exact", "plots", "controls", "_source", "_sources", "_pins"] as const),
  ...(["_preset", "_presets", "_start"] as const),
];

export function sceneOf({ _source, rho, sigma1, sigma2, people, exact }: State): Scene {
  return {
    source: _source,
    rho,
    sigma1,
    sigma2,
    people: _source === "class" ? people : null,
    exact,
  };
}

export function sceneKey({ source, rho, sigma1, sigma2, people, exact }: Scene): string {
  return JSON.stringify([source, rho, sigma1, sigma2, people ?? null, exact ?? false]);
}

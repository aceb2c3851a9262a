/** The traits shared with `LorenzPanel`, and what follows directly from them. */

import type { Pair } from "../engine/cloud";
import type { Doubt } from "../upload/replies";

export const MOST_PINS = 6;
export const SHAPE = ["rho", "sigma1", "sigma2"] as const;

export const PLOT_NAMES = [
  ...(["points", "cells", "curves", "ilf", "marginals", "aversion", "weights"] as const),
  ...(["difference", "queue", "lorenz", "shares", "pinned", "gains"] as const),
];
export const CONTROLS = [
  ...(["data", "presets", "rho", "sigma", "delta", "alpha", "rank"] as const),
  ...(["pins", "export", "views", "readout", "tour", "tax", "groups"] as const),
];

export type PlotName = (typeof PLOT_NAMES)[number];
export type ControlName = (typeof CONTROLS)[number];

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
  doubts?: Doubt[];
  /** A name for each of `points`, or for each person of the class. */
  labels?: readonly string[] | null;
  rows: number;
  /** The size of the summary that Python solves unless asked for every row. */
  summarySize: number | null;
  hasTable: boolean;
  groupColumn: string | null;
  /** Listed by the whole table alone, whose id is `family`. */
  groups: string[];
  group: string | null;
  /** Set for the US survey that the menu fetched. */
  scfWave?: number | null;
  /** Each column may be packed as text. `originOf` gives them as numbers. */
  points:
    | (Record<"x1" | "x2" | "leading" | "residual" | "weight", number[] | string> & {
        implicate?: number[];
      })
    | null;
}

/** All that a solve depends on. */
export interface Scene {
  source: string;
  rho: number;
  sigma1: number;
  sigma2: number;
  people?: readonly Pair[] | null;
  exact?: boolean;
  tax1?: number;
  tax2?: number;
}

export interface Pin extends Scene {
  name: string;
  /** Which colour it has. */
  slot: number;
  preset?: boolean;
  sample?: boolean;
}

/** What a preset, Reset or a step of a tour changes: public traits, and these. */
export type Settings = Partial<Omit<State, `_${string}` | "tour" | "step">> & {
  /** A preset's name, or "" to leave the one on show. */
  preset?: string;
  source?: string;
  group?: string;
  /** What to call the resources of the source on show. */
  names?: Pair<string>;
  /** These replace the pins. Each is what its own settings would show. */
  pins?: (Settings & { name: string })[];
};

export interface Choice {
  text: string;
  explanation: string;
  correct?: boolean;
}

export type Step = Settings & {
  /** What the plots and the legend call the allocation on show. */
  name?: string;
  title?: string;
  text: string;
  task?: string;
  question?: string;
  choices?: Choice[];
  /** What changes once the reader has chosen. */
  reveal?: Settings;
};

export interface Preset {
  label: string;
  caption: string;
  /** Whether the caption stays true wherever the sliders go. */
  lasting?: boolean;
  settings: Settings;
}

export interface State {
  rho: number;
  sigma1: number;
  sigma2: number;
  tax1: number;
  tax2: number;
  delta1: number;
  delta2: number;
  alphas: readonly number[];
  rank: Pair;
  share: Pair | null;
  tool: "swap" | "trail" | null;
  people: readonly Pair[];
  labels: readonly string[];
  exact: boolean;
  sample: boolean;
  tour: readonly Step[];
  step: number;
  plots: readonly PlotName[];
  controls: readonly ControlName[];
  _source: string;
  _sources: Record<string, Source>;
  /** The names given to resources, by family. */
  _names: Record<string, Pair<string>>;
  /** The step whose settings are on show, and the state before the tour. */
  _touring: { step?: number; before?: Partial<State> };
  _pins: readonly Pin[];
  _preset: string;
  _presets: Record<string, Preset>;
  /** What Reset returns to, and what is left when a preset goes. */
  _start: Pick<State, "people" | "alphas" | "plots" | "controls">;
}

export const TRAITS: readonly (keyof State)[] = [
  ...(["rho", "sigma1", "sigma2", "delta1", "delta2", "alphas", "rank", "people"] as const),
  ...(["exact", "plots", "controls", "_source", "_sources", "_pins"] as const),
  ...(["tax1", "tax2", "share", "tool", "labels", "sample", "tour", "step"] as const),
  ...(["_names", "_touring", "_preset", "_presets", "_start"] as const),
];

export function sceneOf(state: State): Scene {
  const { _source: source, rho, sigma1, sigma2, exact, tax1, tax2 } = state;
  const people = source === "class" ? state.people : null;
  return { source, rho, sigma1, sigma2, people, exact, tax1, tax2 };
}

export function sceneKey(scene: Scene): string {
  const { source, rho, sigma1, sigma2, people, exact = false, tax1 = 0, tax2 = 0 } = scene;
  return JSON.stringify([source, rho, sigma1, sigma2, people ?? null, exact, tax1, tax2]);
}

/** Everything that one drawing of the panel shows. */

import type { Pair } from "../engine/cloud";
import type { Frame, Measures } from "../engine/frame";
import type { Indices } from "../results/final";
import type { Contrast } from "../results/frames";
import type { Population } from "../state/datasets";
import type { Pin, Scene } from "../state/state";
import type { Theme } from "./theme";

export const NOW = "Now";

export interface Pinned {
  pin: Pin;
  population: Population;
  frame: Frame;
  /** The frame's measures, with its resources in the order of the current allocation's. */
  matched: Measures;
  colour: string;
}

export interface Trail {
  points: readonly Pair[];
  /** Whether it has reached both ends of the curve. */
  complete: boolean;
}

export interface Swaps {
  /** Person i has the cell of person `cellOwners[i]`. */
  cellOwners: readonly number[];
  /** The person who waits for a partner to swap with. */
  picked: number | null;
}

export interface View {
  /** A short name for the scene. */
  name: string;
  /** What the legend calls it, beside the pins. */
  label: string;
  scene: Scene;
  population: Population;
  /** The groups of the same table that the browser holds, which share their axes. */
  siblings(): Population[];
  frame: Frame;
  /** The same scene with no tax. */
  untaxed(): Frame;
  deltas: Pair;
  alphas: readonly number[];
  boldAlpha: number | null;
  /** Whether an open question of a tour keeps the indices out of the plots and the legend. */
  hidesIndex: boolean;
  /** Null when the author has hidden it. */
  rank: Pair | null;
  share: Pair | null;
  /** Where z has been, while it is held to one level of the ILF. */
  trail: Trail | null;
  /** Who sits in whose cell, while cells can be swapped. */
  swaps: Swaps | null;
  pins: readonly Pinned[];
  /** The pin that the current allocation is compared with. */
  against: (Pinned & Contrast & { parts: number[] | null }) | null;
  /** For each of the dataset's years while their plot is on show, or null until it is known. */
  years: readonly (Indices | null)[];
  /** The reader's own amounts and rank. */
  you?: { holdings: Pair; rank: Pair };
  /** The cell under the pointer, or whose point is. */
  hover: number | null;
  theme: Theme;
  /** How far a plot that has just opened has come in, from 0 to 1. */
  progress: number;
}

/** The level that is drawn boldly and compared: one that was asked for, or the middle one. */
export function focusAlpha({ alphas, boldAlpha }: View): number {
  if (boldAlpha !== null && alphas.includes(boldAlpha)) return boldAlpha;
  return alphas[Math.floor(alphas.length / 2)] ?? 0.8;
}

/** What the views draw. The preview and Python's final result both take this form. */

import type { Numbers, Pair } from "./cloud";
import { type Grid, unitSteps } from "./grid";
import type { Marginal } from "./measures/marginal";
import type { Outlines } from "./transport/cells";

/** The ranks at which two maps are compared. */
export const RANKS = unitSteps(101);

/** One point for each cell, in multiples of the mean. */
export interface Partition extends Outlines {
  x1: Numbers;
  x2: Numbers;
  weight: Numbers;
  /** The h in φ(u) = maxᵢ (u·xᵢ − hᵢ). */
  heights?: Numbers;
  /** Which cell each of the scene's points went to. Final pictures do not say. */
  cellOfRow?: Numbers;
  /** Where ρ has split rows, `cellOfRow` goes on to their other pieces. This is each one's row. */
  rowOfPoint?: Numbers;
}

export interface Measures {
  gini(deltas: Pair): number;
  sharesAt(rank: Pair): Pair;
  /** Each resource's L on RANKS × RANKS. */
  shareGrid(): Pair<Numbers>;
  ilf(): Grid;
}

export interface Frame {
  final: boolean;
  /** Set where a page carries Python's figures, and draws them from a summary. */
  carried?: boolean;
  /** Set while a slow machine drags, when speed counts for more than detail. */
  coarse?: boolean;
  partition: Partition;
  measures: Measures;
  marginals: Pair<Marginal>;
}

/** The two orders between previews. Final verdicts come from Python's `compare`. */

import type { Pair } from "../cloud";
import { type Measures, RANKS } from "../frame";
import { interpolate, unitSteps } from "../grid";

/** Wider than Python's, because previews are only this close to the truth. */
const TOLERANCE = 0.005;
const SHARES = unitSteps(49).map((t) => t * t);

/** For each order, a place where the first leads and one where the second does, if any. */
export interface Comparison {
  tolerance: number;
  ranks: Pair<Pair | null>;
  shares: Pair<Pair | null>;
}

export function compare(first: Measures, second: Measures): Comparison {
  return {
    tolerance: TOLERANCE,
    ranks: [leadingRank(first, second), leadingRank(second, first)],
    shares: [leadingShare(first, second), leadingShare(second, first)],
  };
}

function leadingRank(ahead: Measures, behind: Measures): Pair | null {
  const [a, b] = [ahead.shareGrid(), behind.shareGrid()];
  return largest(RANKS, RANKS, (i, j) => {
    const k = i * RANKS.length + j;
    return Math.max(a[0][k] - b[0][k], a[1][k] - b[1][k]);
  });
}

function leadingShare(ahead: Measures, behind: Measures): Pair | null {
  const [a, b] = [ahead.ilf(), behind.ilf()];
  const [z1, z2] = [Math.min(a.x[0], b.x[0]), Math.min(a.y[0], b.y[0])].map((lowest) =>
    SHARES.map((z) => lowest + z * (1 - lowest)),
  );
  return largest(z1, z2, (i, j) => {
    const [x, y] = [z1[i] - TOLERANCE, z2[j] - TOLERANCE];
    return x < b.x[0] || y < b.y[0] ? 0 : interpolate(b, x, y) - interpolate(a, z1[i], z2[j]);
  });
}

function largest(
  x: Float64Array,
  y: Float64Array,
  lead: (i: number, j: number) => number,
): Pair | null {
  let place: Pair | null = null;
  let most = TOLERANCE;
  for (let i = 0; i < x.length; i++) {
    for (let j = 0; j < y.length; j++) {
      const value = lead(i, j);
      if (value > most) [most, place] = [value, [x[i], y[j]]];
    }
  }
  return place;
}

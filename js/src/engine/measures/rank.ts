/** The rank of someone who is not in the data, as in `measures/quantiles.py`. */

import type { Pair } from "../cloud";
import type { Partition } from "../frame";

/** The corner u that makes u·y − φ(u) largest, or the middle of those that tie. */
export function rankOf({ x1, x2, u1, u2, offsets, heights }: Partition, y: Pair): Pair | null {
  if (!heights) return null;
  let best = { score: Number.NEGATIVE_INFINITY, corners: new Map<string, Pair>() };
  for (let cell = 0; cell < x1.length; cell++) {
    for (let k = offsets[cell]; k < offsets[cell + 1]; k++) {
      const score = u1[k] * (y[0] - x1[cell]) + u2[k] * (y[1] - x2[cell]) + heights[cell];
      if (score > best.score + 1e-9) best = { score, corners: new Map() };
      if (score > best.score - 1e-9)
        best.corners.set(`${u1[k].toFixed(6)} ${u2[k].toFixed(6)}`, [u1[k], u2[k]]);
    }
  }
  const corners = [...best.corners.values()];
  const middle = (j: number) => corners.reduce((total, u) => total + u[j], 0) / corners.length;
  return [middle(0), middle(1)];
}

/** Python's arrays (see `panel/final.py`) as the parts of a frame. */

import { both, lazy, type Numbers, type Pair } from "../engine/cloud";
import { type Measures, type Partition, RANKS } from "../engine/frame";
import { interpolate } from "../engine/grid";
import type { Marginal } from "../engine/measures/marginal";
import { sGini } from "../engine/measures/s-gini";
import type { Arrays } from "../host/python";

export interface Final {
  /** Null where the preview's cells serve as well, or there are too many to draw. */
  partition: Partition | null;
  measures: Measures;
  marginals: Pair<Marginal>;
  /** Whether the shares at this rank were computed, rather than interpolated. */
  holds(rank: Pair): boolean;
}

/** What needs no cells. */
export type Indices = Pick<Final, "measures" | "marginals">;

export function decodeFinal(arrays: Arrays): Final {
  const { r1, r2, z1, z2, logDeltas, fractions, x1, x2, weight, u1, u2, offsets } = arrays;
  const each = (name: string) => both((j) => arrays[`${name}${j + 1}`]);
  const [shares, welfares, ginis, lorenz] = ["shares", "welfare", "gini", "lorenz"].map(each);
  const shareAt = (j: 0 | 1, x: number, y: number) =>
    interpolate({ x: r1, y: r2, values: shares[j] }, x, y);
  const ilf = { x: z1, y: z2, values: arrays.ilf };
  const side = RANKS.length;
  return {
    partition: offsets ? { x1, x2, weight, u1, u2, offsets, heights: arrays.heights } : null,
    holds: (rank) => [r1, r2].every((axis, j) => axis.some((r) => Math.abs(r - rank[j]) < 1e-6)),
    marginals: both((j) => ({
      gini: (delta) => atDelta(logDeltas, ginis[j], delta),
      lorenz: () => ({ x: fractions, y: lorenz[j] }),
    })),
    measures: {
      gini: (deltas) => sGini((j) => atDelta(logDeltas, welfares[j], deltas[j]), deltas),
      sharesAt: (rank) => both((j) => shareAt(j, rank[0], rank[1])),
      shareGrid: lazy(() =>
        both((j) =>
          new Float64Array(side * side).map((_, k) =>
            shareAt(j, RANKS[Math.floor(k / side)], RANKS[k % side]),
          ),
        ),
      ),
      ilf: () => ilf,
    },
  };
}

/** Barycentric interpolation between Chebyshev points in log δ. */
function atDelta(nodes: Numbers, values: Numbers, delta: number): number {
  let weighted = 0;
  let total = 0;
  for (let k = 0; k < nodes.length; k++) {
    const gap = Math.log(delta) - nodes[k];
    if (gap === 0) return values[k];
    const weight = ((k % 2 ? -1 : 1) * (k === 0 || k === nodes.length - 1 ? 0.5 : 1)) / gap;
    weighted += weight * values[k];
    total += weight;
  }
  return weighted / total;
}

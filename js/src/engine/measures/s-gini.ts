/** The S-Gini, from integrals along the cells' edges as in `measures/plane.py`. */

import type { Pair } from "../cloud";
import type { Edges } from "./edges";

/** Wⱼ(δ) = 2δ ∫ (1 − uⱼ)^(δ−1) (1 − uₖ) Qⱼ(u) du, which is 1 under equality. */
export function welfare(edges: Edges, jumps: Float64Array, resource: 0 | 1, delta: number): number {
  const { start1, start2, end1, end2 } = edges;
  const [ownStart, ownEnd, otherStart, otherEnd] = resource
    ? [start2, end2, start1, end1]
    : [start1, end1, start2, end2];
  let total = 0;
  for (let e = 0; e < edges.count; e++) {
    const falling = ownStart[e] <= ownEnd[e];
    const far = 1 - (falling ? ownStart[e] : ownEnd[e]);
    const run = otherStart[e] - otherEnd[e];
    if (far <= 0 || run === 0) continue;
    // Along the edge, 1 − uⱼ = far·(1 − drop·t) and 1 − uₖ = level + slope·t, for t from 0 to 1.
    const drop = Math.min(Math.abs(ownEnd[e] - ownStart[e]) / far, 1);
    const level = 1 - (falling ? otherStart[e] : otherEnd[e]);
    let mean = 1 - (delta * drop) / 2;
    let moment = 0.5 - (delta * drop) / 3;
    if (delta * drop > 1e-5) {
      const lost = -Math.expm1((delta + 1) * Math.log1p(-drop));
      mean = lost / ((delta + 1) * drop);
      moment = (mean - (1 - lost)) / ((delta + 2) * drop);
    }
    total += jumps[e] * run * far ** delta * (level * mean + (falling ? run : -run) * moment);
  }
  return resource ? -2 * total : 2 * total;
}

/** G = 1 − Σ (Wⱼ/δⱼ) / Σ (1/δⱼ). */
export function sGini(welfareOf: (resource: 0 | 1) => number, deltas: Pair): number {
  const total = welfareOf(0) / deltas[0] + welfareOf(1) / deltas[1];
  return 1 - total / (1 / deltas[0] + 1 / deltas[1]);
}

/** What the index counts a unit of each resource for at a rank, averaged; its mean is 1. */
export function rankWeight(u: Pair, deltas: Pair): number {
  const first = (1 - u[0]) ** (deltas[0] - 1) * (1 - u[1]);
  const second = (1 - u[1]) ** (deltas[1] - 1) * (1 - u[0]);
  return (2 * (first + second)) / (1 / deltas[0] + 1 / deltas[1]);
}

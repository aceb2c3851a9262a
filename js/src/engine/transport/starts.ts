/** Heights from which Newton's method can start. */

import { type Cloud, midRanks, order } from "../cloud";
import { conductances, edgesOf } from "../measures/edges";
import type { Diagram, Solution } from "./cells";
import { solveLaplacian } from "./laplacian";
import { WALL } from "./ring";

/** The heights under which the new points keep the old cells' areas, to first order. */
export function warmHeights(cloud: Cloud, previous: Diagram, ground: number): Float64Array {
  const { x1, x2 } = cloud;
  const edges = edgesOf(previous);
  const { count, start1, start2, end1, end2, left, right } = edges;
  const conductance = conductances(cloud, edges);
  const load = new Float64Array(x1.length);
  for (let e = 0; e < count; e++) {
    if (right[e] === WALL) continue;
    const rise =
      (x1[right[e]] - x1[left[e]]) * (start1[e] + end1[e]) +
      (x2[right[e]] - x2[left[e]]) * (start2[e] + end2[e]);
    load[right[e]] += (conductance[e] * rise) / 2;
    load[left[e]] -= (conductance[e] * rise) / 2;
  }
  return solveLaplacian(previous, edges, conductance, load, ground);
}

/** The old ψ's convex conjugate at the new points, which need not match the old ones at all. */
export function conjugateHeights({ x1, x2 }: Cloud, previous: Solution): Float64Array {
  const { cloud, heights: old } = previous;
  const { count, start1, start2, left } = edgesOf(previous);
  const heights = new Float64Array(x1.length).fill(-Infinity);
  for (let e = 0; e < count; e++) {
    const psi = start1[e] * cloud.x1[left[e]] + start2[e] * cloud.x2[left[e]] - old[left[e]];
    for (let i = 0; i < heights.length; i++) {
      const height = start1[e] * x1[i] + start2[e] * x2[i] - psi;
      if (height > heights[i]) heights[i] = height;
    }
  }
  return heights;
}

/** hᵢ = Σⱼ ∫ Fⱼ up to xᵢⱼ, which is strictly convex, so that no cell starts empty. */
export function coldHeights({ x1, x2, weight }: Cloud): Float64Array {
  const heights = new Float64Array(weight.length);
  const evened = weight.map((w) => 0.98 * w + 0.02 / weight.length);
  for (const x of [x1, x2]) {
    const sorted = order(x);
    const ranks = midRanks(x, evened, sorted);
    for (let k = 1, integral = 0; k < sorted.length; k++) {
      const [i, below] = [sorted[k], sorted[k - 1]];
      integral += ((x[i] - x[below]) * (ranks[i] + ranks[below])) / 2;
      heights[i] += integral;
    }
  }
  return heights;
}

/** The sums over one diagram from which every measure is read. */

import { both, type Cloud, meanOfOne, type Pair } from "../cloud";
import type { Diagram } from "../transport/cells";
import { edgesOf, jumps } from "./edges";
import { welfare } from "./s-gini";
import { shareGrid } from "./shares";

export interface Plane {
  welfare(resource: 0 | 1, delta: number): number;
  shareGrid(r1: Float64Array, r2: Float64Array): Pair<Float64Array>;
}

export function planeOf({ x1, x2 }: Cloud, cells: Diagram): Plane {
  const edges = edgesOf(cells);
  // Scaled by the areas found, so that L(1, 1) is exactly 1 despite the solver's tolerance.
  const steps = both((j) => jumps(edges, meanOfOne(j ? x2 : x1, cells.areas)));
  return {
    welfare: (j, delta) => welfare(edges, steps[j], j, delta),
    shareGrid: (r1, r2) => shareGrid(edges, steps, r1, r2),
  };
}

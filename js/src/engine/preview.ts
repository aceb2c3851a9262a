/** From slider values to a frame, fast enough for every step of a drag. */

import { coarsened } from "./allocations/coarsen";
import { lognormalCloud } from "./allocations/lognormal";
import type { Observed } from "./allocations/reshape";
import { type Recipe, shaped } from "./allocations/shape";
import { both, type Cloud, lazy, type Pair, remembered } from "./cloud";
import { type Frame, type Measures, RANKS } from "./frame";
import { midpoints } from "./grid";
import { ilfGrid } from "./measures/ilf";
import { marginal } from "./measures/marginal";
import { type Plane, planeOf } from "./measures/plane";
import { sGini } from "./measures/s-gini";
import type { Solution } from "./transport/cells";
import { merged } from "./transport/merge";
import { solveCells } from "./transport/solve";

/** How many points are solved, and how finely the ILF is taken. */
export interface Detail {
  points: number;
  lattice: Float64Array;
  ilfSteps: number;
}

export const FINE: Detail = { points: 400, lattice: midpoints(100), ilfSteps: 128 };
export const COARSE: Detail = { points: 150, lattice: midpoints(60), ilfSteps: 64 };

/** So few points solve to full precision in no time. */
const FEW = 50;
/** The largest class. Up to here people keep their own dots, however slow the machine. */
const NEVER_POOLED = 200;

export interface Preview extends Frame {
  cells: Solution;
}

/** The preview of `observed` reshaped, or of a lognormal for null. `previous` is a warm start. */
export function preview(
  observed: Observed | null,
  sigma: Pair,
  rho: number,
  previous?: Preview,
  taxes: Pair = [0, 0],
  detail = FINE,
): Preview {
  const pool = detail === COARSE && observed !== null && poolsWell(observed);
  return solved({ observed, sigma, rho, taxes }, detail, pool, previous);
}

/** Pooling errs most at ρ = ±1, and too much for some tables, such as those with many zeros. */
const poolsWell = remembered((observed: Observed): boolean => {
  const closeAt = (rho: number) => {
    const recipe = { observed, sigma: observed.sigma, rho, taxes: [0, 0] as const };
    const [whole, pooled] = [false, true].map((pool) => solved(recipe, COARSE, pool).measures);
    const gap = (delta: number) =>
      Math.abs(whole.gini([delta, delta]) - pooled.gini([delta, delta]));
    return gap(2) <= 0.002 && gap(10) <= 0.005;
  };
  return observed.weight.length > NEVER_POOLED && [-1, 1].every(closeAt);
});

function solved(recipe: Recipe, detail: Detail, pool: boolean, previous?: Preview): Preview {
  const { observed } = recipe;
  const { cloud, marginals } = shaped(recipe, (sigma, rho) =>
    lognormalCloud(sigma, rho, detail.points),
  );
  // Rows are split just where averaging them would mislead, so those cannot be pooled either.
  const pooled = pool && observed && !cloud.rowOfPoint;
  const points = merged(pooled ? coarsened(cloud, observed, detail.points) : cloud);
  const cells = solveCells(points, points.weight.length > FEW ? 2e-3 : 1e-7, previous?.cells);
  const { u1, u2, offsets } = cells;
  const rows = pooled ? { cellOfRow: undefined } : { rowOfPoint: cloud.rowOfPoint };
  const partition = { ...points, u1, u2, offsets, ...rows };
  const plane = planeOf(points, cells);
  const measures = measuresOf(pooled ? unpooled(plane, points, cloud) : plane, detail);
  return { final: false, coarse: detail === COARSE, cells, partition, marginals, measures };
}

/** Pooling hides about as much inequality in both resources as it does in each alone. */
function unpooled(plane: Plane, pooled: Cloud, whole: Cloud): Plane {
  const [less, more] = [pooled, whole].map(({ x1, x2, weight }) =>
    both((j) => marginal(j ? x2 : x1, weight)),
  );
  const hidden = (j: 0 | 1, delta: number) => more[j].gini(delta) - less[j].gini(delta);
  return { ...plane, welfare: (j, delta) => plane.welfare(j, delta) - hidden(j, delta) };
}

function measuresOf(plane: Plane, { lattice, ilfSteps }: Detail): Measures {
  const welfares = both((j) => byDelta((delta) => plane.welfare(j, delta)));
  return {
    gini: (deltas) =>
      sGini(
        both((j) => welfares[j](deltas[j])),
        deltas,
      ),
    sharesAt(rank) {
      const shares = plane.shareGrid(Float64Array.of(rank[0]), Float64Array.of(rank[1]));
      return both((j) => shares[j][0]);
    },
    shareGrid: lazy(() => plane.shareGrid(RANKS, RANKS)),
    ilf: lazy(() => ilfGrid(plane.shareGrid(lattice, lattice), ilfSteps)),
  };
}

function byDelta(compute: (delta: number) => number): (delta: number) => number {
  const known = new Map<number, number>();
  return (delta) => {
    if (known.size > 200) known.clear();
    const value = known.get(delta) ?? compute(delta);
    known.set(delta, value);
    return value;
  };
}

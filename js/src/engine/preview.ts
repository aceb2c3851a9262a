/** From slider values to a frame, fast enough for every step of a drag. */

import { lognormalCloud } from "./allocations/lognormal";
import { isObserved, type Observed, type Pieces } from "./allocations/reshape";
import { type Recipe, shaped } from "./allocations/shape";
import { COARSE_POINTS, pooled } from "./allocations/summary";
import { NO_TAXES } from "./allocations/tax";
import { both, type Cloud, cached, lazy, order, type Pair, remembered } from "./cloud";
import { type Frame, type Measures, type Partition, RANKS } from "./frame";
import { midpoints } from "./grid";
import { ilfGrid } from "./measures/ilf";
import { marginal } from "./measures/marginal";
import { type Plane, planeOf } from "./measures/plane";
import { sGini } from "./measures/s-gini";
import type { Solution } from "./transport/cells";
import { merged } from "./transport/merge";
import { solveCells } from "./transport/solve";

/** How many points are solved, how closely, and how finely the ILF is taken. */
export type Detail = typeof FINE;

export const FINE = { points: 400, tolerance: 2e-3, lattice: midpoints(100), steps: 128 };
export const COARSE = { points: COARSE_POINTS, tolerance: 8e-3, lattice: midpoints(60), steps: 64 };

/** So few points solve to full precision in no time. */
const FEW = 50;
const NEVER_POOLED = 100;
/** Up to here people keep their own dots and names, however slow the machine. */
const OWN_DOTS = 200;

export interface Preview extends Frame {
  cells: Solution;
}

/** The preview of `observed` reshaped, or of a lognormal for null. `previous` is a warm start. */
export function preview(
  observed: Observed | null,
  sigma: Pair,
  rho: number,
  previous?: Preview,
  taxes = NO_TAXES,
  detail = FINE,
): Preview {
  const pool =
    detail === COARSE &&
    observed !== null &&
    observed.weight.length > NEVER_POOLED &&
    // A drag through the years meets a new table with every frame, and has no time to try each.
    (isUntouched(observed, sigma, rho) || poolsWell(observed));
  return solved({ observed, sigma, rho, taxes }, detail, pool, previous);
}

function isUntouched(observed: Observed, sigma: Pair, rho: number): boolean {
  return isObserved(rho, observed.rho) && sigma.every((s, j) => isObserved(s, observed.sigma[j]));
}

/** Pooling errs most at ρ = ±1, and too much for some tables, such as those with many zeros. */
const poolsWell = remembered((observed: Observed): boolean => {
  const closeAt = (rho: number) => {
    const recipe = { observed, sigma: observed.sigma, rho, taxes: NO_TAXES };
    const [whole, fewer] = [false, true].map((pool) => solved(recipe, COARSE, pool).measures);
    const gap = (delta: number) =>
      Math.abs(whole.gini([delta, delta]) - fewer.gini([delta, delta]));
    return gap(2) <= 0.002 && gap(10) <= 0.005;
  };
  return [-1, 1].every(closeAt);
});

function solved(recipe: Recipe, detail: Detail, pool: boolean, previous?: Preview): Preview {
  const { observed } = recipe;
  const { cloud, marginals } = shaped(recipe, (sigma, rho) =>
    lognormalCloud(sigma, rho, detail.points),
  );
  const pools = pool && observed ? pooled(cloud, observed) : null;
  const points = merged(pools ?? cloud);
  const tolerance = points.weight.length > FEW ? detail.tolerance : 1e-7;
  const cells = solveCells(points, tolerance, previous?.cells);
  const { u1, u2, offsets, heights } = cells;
  let partition: Partition = { ...points, u1, u2, offsets, heights, rowOfPoint: cloud.rowOfPoint };
  if (pools && observed && observed.weight.length > OWN_DOTS) partition.cellOfRow = undefined;
  else if (pools) {
    const cellOfPoint = pools.poolOfPoint.map((own) => points.cellOfRow[own]);
    partition = withOwnDots(cloud, cellOfPoint, cells);
  }
  const plane = planeOf(points, cells);
  const measures = measuresOf(pools ? unpooled(plane, points, cloud) : plane, detail);
  return { final: false, coarse: detail === COARSE, cells, partition, marginals, measures };
}

/** Every point of `cloud`. The heaviest in each pool has its cell, and the others an empty one. */
function withOwnDots(cloud: Pieces, cellOfPoint: Int32Array, cells: Solution): Partition {
  const sorted = order(cellOfPoint, cloud.weight);
  const [x1, x2, weight] = [cloud.x1, cloud.x2, cloud.weight].map((all) =>
    all.map((_, place) => all[sorted[place]]),
  );
  const offsets = Int32Array.of(...sorted.map((i) => cellOfPoint[i]), cells.areas.length).map(
    (cell) => cells.offsets[cell],
  );
  const cellOfRow = new Int32Array(sorted.length);
  for (const [place, i] of sorted.entries()) cellOfRow[i] = place;
  const { u1, u2 } = cells;
  return { x1, x2, weight, u1, u2, offsets, cellOfRow, rowOfPoint: cloud.rowOfPoint };
}

/** Pooling hides about as much inequality in both resources as it does in each alone. */
function unpooled(plane: Plane, pools: Cloud, whole: Cloud): Plane {
  const [less, more] = [pools, whole].map(({ x1, x2, weight }) =>
    both((j) => marginal(j ? x2 : x1, weight)),
  );
  const hidden = (j: 0 | 1, delta: number) => more[j].gini(delta) - less[j].gini(delta);
  return { ...plane, welfare: (j, delta) => plane.welfare(j, delta) - hidden(j, delta) };
}

function measuresOf(plane: Plane, { lattice, steps }: Detail): Measures {
  const welfares = both((j) => cached((delta) => plane.welfare(j, delta)));
  return {
    gini: (deltas) => sGini((j) => welfares[j](deltas[j]), deltas),
    sharesAt(rank) {
      const shares = plane.shareGrid(Float64Array.of(rank[0]), Float64Array.of(rank[1]));
      return both((j) => shares[j][0]);
    },
    shareGrid: lazy(() => plane.shareGrid(RANKS, RANKS)),
    ilf: lazy(() => ilfGrid(plane.shareGrid(lattice, lattice), steps)),
  };
}

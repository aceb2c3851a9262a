/** From slider values to a frame, fast enough for every step of a drag. */

import { lognormalCloud, lognormalMarginal } from "./allocations/lognormal";
import { dealt, dispersed, type Observed } from "./allocations/reshape";
import { taxed, taxedMarginal } from "./allocations/tax";
import { both, type Cloud, lazy, meanOfOne, type Pair } from "./cloud";
import { type Frame, type Measures, RANKS } from "./frame";
import { midpoints } from "./grid";
import { edgesOf, jumps } from "./measures/edges";
import { ilfGrid } from "./measures/ilf";
import { type Marginal, marginal } from "./measures/marginal";
import { sGini, welfare } from "./measures/s-gini";
import { shareGrid } from "./measures/shares";
import type { Diagram } from "./transport/cells";
import { merged } from "./transport/merge";
import { solveCells } from "./transport/solve";

const LATTICE = midpoints(100);
/** So few points solve to full precision in no time. */
const FEW = 50;

export interface Preview extends Frame {
  cells: Diagram;
}

/** The preview of `observed` reshaped, or of a lognormal for null. `previous` is a warm start. */
export function preview(
  observed: Observed | null,
  sigma: Pair,
  rho: number,
  previous?: Preview,
  taxes: Pair = [0, 0],
): Preview {
  const shaped = observed ? reshaped(observed, sigma, rho) : lognormal(sigma, rho);
  const [x1, x2] = [taxed(shaped.cloud.x1, taxes[0]), taxed(shaped.cloud.x2, taxes[1])];
  const cloud = { ...shaped.cloud, x1, x2 };
  const marginals = both((j) => taxedMarginal(shaped.marginals[j], taxes[j]));
  const points = merged(cloud);
  const cells = solveCells(points, points.weight.length > FEW ? 2e-3 : 1e-7, previous?.cells);
  const { u1, u2, offsets } = cells;
  const picture = { ...points, u1, u2, offsets };
  return { final: false, cells, picture, marginals, measures: measuresOf(points, cells) };
}

interface Shaped {
  cloud: Cloud;
  marginals: Pair<Marginal>;
}

function lognormal(sigma: Pair, rho: number): Shaped {
  return { cloud: lognormalCloud(sigma, rho), marginals: both((j) => lognormalMarginal(sigma[j])) };
}

function reshaped(observed: Observed, sigma: Pair, rho: number): Shaped {
  const { weight } = observed;
  const values = both((j) => dispersed(observed, j, sigma[j]));
  const x2 = dealt(observed, values[1], rho);
  // Dealing averages values across unequal weights: truly among rows, but spuriously in a summary.
  const second = observed.areRows ? x2 : values[1];
  return {
    cloud: { x1: values[0], x2, weight },
    marginals: [marginal(values[0], weight), marginal(second, weight)],
  };
}

function measuresOf({ x1, x2 }: Cloud, cells: Diagram): Measures {
  const edges = edgesOf(cells);
  // Scaled by the areas found, so that L(1, 1) is exactly 1 despite the solver's tolerance.
  const steps = both((j) => jumps(edges, meanOfOne(j ? x2 : x1, cells.areas)));
  const welfares = both((j) => remembered((delta) => welfare(edges, steps[j], j, delta)));
  return {
    gini: (deltas) =>
      sGini(
        both((j) => welfares[j](deltas[j])),
        deltas,
      ),
    sharesAt(rank) {
      const shares = shareGrid(edges, steps, Float64Array.of(rank[0]), Float64Array.of(rank[1]));
      return both((j) => shares[j][0]);
    },
    shareGrid: lazy(() => shareGrid(edges, steps, RANKS, RANKS)),
    ilf: lazy(() => ilfGrid(shareGrid(edges, steps, LATTICE, LATTICE))),
  };
}

function remembered(compute: (delta: number) => number): (delta: number) => number {
  const known = new Map<number, number>();
  return (delta) => {
    if (known.size > 200) known.clear();
    const value = known.get(delta) ?? compute(delta);
    known.set(delta, value);
    return value;
  };
}

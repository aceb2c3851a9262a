/** From slider values to points. */

import { both, type Cloud, meanOfOne, type Pair, sumToOne } from "../cloud";
import { type Marginal, marginal } from "../measures/marginal";
import { lognormalMarginal } from "./lognormal";
import { dealtCloud, dispersed, type Observed, type Pieces } from "./reshape";
import { taxed, taxedMarginal } from "./tax";

/** Observed points reshaped, or a lognormal for null. */
export interface Recipe {
  observed: Observed | null;
  sigma: Pair;
  rho: number;
  taxes: Pair;
}

export interface Shaped {
  cloud: Pieces;
  marginals: Pair<Marginal>;
}

/** `layout` gives a lognormal's points. */
export function shaped(
  { observed, sigma, rho, taxes }: Recipe,
  layout: (sigma: Pair, rho: number) => Cloud,
): Shaped {
  const { cloud, marginals } = observed
    ? reshaped(observed, sigma, rho)
    : { cloud: layout(sigma, rho), marginals: both((j) => lognormalMarginal(sigma[j])) };
  return {
    cloud: { ...cloud, x1: taxed(cloud.x1, taxes[0]), x2: taxed(cloud.x2, taxes[1]) },
    marginals: both((j) => taxedMarginal(marginals[j], taxes[j])),
  };
}

/** The rows of each implicate, which go on sharing the whole table's σ, ρ and scores. */
export function implicatesOf(observed: Observed, implicate: readonly number[]): Observed[] {
  return [...new Set(implicate)].map((own) => {
    const part = (column: Float64Array) => column.filter((_, row) => implicate[row] === own);
    const weight = sumToOne(part(observed.weight));
    const [x1, x2] = [observed.x1, observed.x2].map((column) => meanOfOne(part(column), weight));
    const [leading, residual] = [observed.leading, observed.residual].map(part);
    return { ...observed, x1, x2, weight, leading, residual };
  });
}

function reshaped(observed: Observed, sigma: Pair, rho: number): Shaped {
  const { weight } = observed;
  const values = both((j) => dispersed(observed, j, sigma[j]));
  const cloud = dealtCloud(observed, values[0], values[1], rho);
  // Dealing averages values across unequal weights: truly among rows, but spuriously in a summary.
  const second = observed.areRows ? marginal(cloud.x2, cloud.weight) : marginal(values[1], weight);
  return { cloud, marginals: [marginal(values[0], weight), second] };
}

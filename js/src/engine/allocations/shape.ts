/** From slider values to points. */

import { both, type Cloud, meanOfOne, type Pair, sumToOne } from "../cloud";
import { type Marginal, marginal } from "../measures/marginal";
import { lognormalMarginal } from "./lognormal";
import { dealtCloud, dispersed, type Observed, type Pieces } from "./reshape";
import { type Tax, taxed } from "./tax";

/** Observed points reshaped, or a lognormal for null. */
export interface Recipe {
  observed: Observed | null;
  sigma: Pair;
  rho: number;
  taxes: Pair<Tax>;
}

/** `layout` gives a lognormal's points. */
export function shaped(
  { observed, sigma, rho, taxes }: Recipe,
  layout: (sigma: Pair, rho: number) => Cloud,
): { cloud: Pieces; marginals: Pair<Marginal> } {
  if (!observed) {
    const marginals = both((j) => lognormalMarginal(sigma[j], taxes[j]));
    return { cloud: taxedCloud(layout(sigma, rho), taxes), marginals };
  }
  const [x1, x2] = both((j) => dispersed(observed, j, sigma[j]));
  const cloud = taxedCloud(dealtCloud(observed, x1, x2, rho), taxes);
  const own = taxedCloud({ x1, x2, weight: observed.weight }, taxes);
  // Dealing averages values across unequal weights: truly among rows, but spuriously in a summary.
  const second = observed.areRows ? cloud : own;
  return { cloud, marginals: [marginal(own.x1, own.weight), marginal(second.x2, second.weight)] };
}

function taxedCloud<Points extends Cloud>(cloud: Points, taxes: Pair<Tax>): Points {
  const { x1, x2, weight } = cloud;
  return { ...cloud, x1: taxed(x1, weight, taxes[0]), x2: taxed(x2, weight, taxes[1]) };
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

/** From slider values to points. */

import { both, type Cloud, meanOfOne, type Pair, sumToOne } from "../cloud";
import { type Marginal, marginal } from "../measures/marginal";
import { lognormalCloud, lognormalMarginal } from "./lognormal";
import { dealt, dispersed, type Observed } from "./reshape";
import { taxed, taxedMarginal } from "./tax";

/** Observed points reshaped, or a lognormal for null. */
export interface Recipe {
  observed: Observed | null;
  sigma: Pair;
  rho: number;
  taxes: Pair;
}

export interface Shaped {
  cloud: Cloud;
  marginals: Pair<Marginal>;
}

/** A lognormal is laid on `nodes` points. */
export function shaped({ observed, sigma, rho, taxes }: Recipe, nodes: number): Shaped {
  if (observed) return afterTax(reshaped(observed, sigma, rho), taxes);
  return lognormalOn(lognormalCloud(sigma, rho, nodes), sigma, taxes);
}

export function lognormalOn(cloud: Cloud, sigma: Pair, taxes: Pair): Shaped {
  return afterTax({ cloud, marginals: both((j) => lognormalMarginal(sigma[j])) }, taxes);
}

/** σ acts on all the rows together, and ρ and taxes within each implicate, as in Python. */
export function shapedImplicates(observed: Observed, recipe: Recipe, implicate: number[]): Shaped[] {
  const values = both((j) => dispersed(observed, j, recipe.sigma[j]));
  return [...new Set(implicate)].map((own) => {
    const part = (column: Float64Array) => column.filter((_, row) => implicate[row] === own);
    const weight = sumToOne(part(observed.weight));
    const [x1, x2] = values.map((column) => meanOfOne(part(column), weight));
    const [leading, residual] = [observed.leading, observed.residual].map(part);
    const rows = { ...observed, x1, x2, weight, leading, residual };
    return afterTax(reshaped(rows, rows.sigma, recipe.rho), recipe.taxes);
  });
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

function afterTax({ cloud, marginals }: Shaped, taxes: Pair): Shaped {
  return {
    cloud: { ...cloud, x1: taxed(cloud.x1, taxes[0]), x2: taxed(cloud.x2, taxes[1]) },
    marginals: both((j) => taxedMarginal(marginals[j], taxes[j])),
  };
}

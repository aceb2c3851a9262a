/** The bivariate lognormal on fixed nodes, so that cells glide as the sliders move. */

import { type Cloud, lazy, meanOfOne, type Pair } from "../cloud";
import type { Marginal } from "../measures/marginal";
import { cumulative, density } from "./normal";
import { type Scatter, scatter } from "./scatter";

const scatters = new Map<number, Scatter>();

export function lognormalCloud(sigma: Pair, rho: number, count: number): Cloud {
  const nodes = scatters.get(count) ?? scatter(count);
  scatters.set(count, nodes);
  const { x: along, y: across, weight } = nodes;
  const common = Math.sqrt((1 + rho) / 2);
  const resource = (spread: number, own: number) =>
    meanOfOne(
      along.map((z, i) => Math.exp(spread * (common * z + own * across[i]))),
      weight,
    );
  const own = Math.sqrt((1 - rho) / 2);
  return { x1: resource(sigma[0], own), x2: resource(sigma[1], -own), weight };
}

const STEP = 0.1;
const SCORES = Float64Array.from({ length: 201 }, (_, k) => k * STEP - 8);
const fractionsBelow = lazy(() => SCORES.map(cumulative));

/** From the continuous distribution, so that nothing about one resource moves with ρ. */
export function lognormalMarginal(sigma: number): Marginal {
  return {
    lorenz: lazy(() => ({ x: fractionsBelow(), y: SCORES.map((z) => cumulative(z - sigma)) })),
    gini(delta) {
      const below = fractionsBelow();
      let integral = 0;
      for (let k = 0; k < SCORES.length; k++) {
        integral += Math.max(1 - below[k], 0) ** (delta - 1) * density(SCORES[k] - sigma);
      }
      return 1 - delta * integral * STEP;
    },
  };
}

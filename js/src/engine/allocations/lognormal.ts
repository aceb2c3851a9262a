/** The bivariate lognormal on fixed nodes, so that cells glide as the sliders move. */

import { type Cloud, cached, clamp, lazy, meanOfOne, type Pair } from "../cloud";
import type { Marginal } from "../measures/marginal";
import { cumulative, density } from "./normal";
import { scatter } from "./scatter";
import type { Tax } from "./tax";

const scatters = cached(scatter);

export function lognormalCloud(sigma: Pair, rho: number, count: number): Cloud {
  const { x: along, y: across, weight } = scatters(count);
  const common = Math.sqrt((1 + rho) / 2);
  const resource = (spread: number, own: number) =>
    along.map((z, i) => Math.exp(spread * (common * z + own * across[i])));
  const own = Math.sqrt((1 - rho) / 2);
  const [x1, x2] = [resource(sigma[0], own), resource(sigma[1], -own)];
  return { x1: meanOfOne(x1, weight), x2: meanOfOne(x2, weight), weight };
}

const STEP = 0.1;
const SCORES = Float64Array.from({ length: 201 }, (_, k) => k * STEP - 8);
const fractionsBelow = lazy(() => SCORES.map(cumulative));

/** From the continuous distribution, so that nothing about one resource moves with ρ. */
export function lognormalMarginal(sigma: number, { rate, threshold }: Tax): Marginal {
  // The normal score from which the tax is paid. Equals who pay alike get it all back.
  const first = clamp((Math.log(threshold) + sigma ** 2 / 2) / sigma || 0, -8, 12);
  const paidAbove = (z: number) => {
    const from = Math.max(z, first);
    return rate * (cumulative(sigma - from) - threshold * cumulative(-from));
  };
  const share = (z: number, k: number) =>
    cumulative(z - sigma) + (rate && paidAbove(z) - paidAbove(first) * (1 - fractionsBelow()[k]));
  return {
    lorenz: lazy(() => ({ x: fractionsBelow(), y: SCORES.map(share) })),
    gini: cached((delta: number) => {
      const below = fractionsBelow();
      let integral = 0;
      for (let k = 0; k < SCORES.length; k++) {
        integral += Math.max(1 - below[k], 0) ** (delta - 1) * density(SCORES[k] - sigma);
      }
      return 1 - delta * integral * STEP - (rate && rate * giniAbove(first, sigma, delta));
    }),
  };
}

/** ∫ (S − S^δ) dx from a normal score up, where S is the fraction above x. By Simpson's rule. */
function giniAbove(first: number, sigma: number, delta: number): number {
  let total = 0;
  for (let k = 0, z = first; z < 8 + sigma; z = first + (++k * STEP) / 2) {
    const above = cumulative(-z);
    total += (k ? 2 + 2 * (k % 2) : 1) * (above - above ** delta) * Math.exp(sigma * z);
  }
  return (total * sigma * Math.exp(-(sigma ** 2) / 2) * STEP) / 6;
}

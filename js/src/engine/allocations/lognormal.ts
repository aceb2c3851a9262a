/** The bivariate lognormal on fixed nodes, so that cells glide as the sliders move. */

import { type Cloud, lazy, meanOfOne, type Pair, sumToOne } from "../cloud";
import type { Marginal } from "../measures/marginal";
import { cumulative, density } from "./normal";

const NODES = 400;
// Of the widths and turns tried, these keep previews closest to final results.
const WIDTH = 1.6;
const TURN = 0.8;
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

/** A sunflower spiral, spread too wide so as to reach the tail, and weighted back. */
const sunflower = lazy(() => {
  // Outermost first: the lightest cells are those that a bad step empties, and so end it early.
  const index = Float64Array.from({ length: NODES }, (_, k) => NODES - 1 - k);
  const radius = index.map((i) => WIDTH * Math.sqrt(-2 * Math.log1p(-(i + 0.5) / NODES)));
  return {
    along: index.map((i, k) => radius[k] * Math.cos(TURN + i * GOLDEN_ANGLE)),
    across: index.map((i, k) => radius[k] * Math.sin(TURN + i * GOLDEN_ANGLE)),
    weight: sumToOne(radius.map((r) => Math.exp(((-r * r) / 2) * (1 - WIDTH ** -2)))),
  };
});

export function lognormalCloud(sigma: Pair, rho: number): Cloud {
  const { along, across, weight } = sunflower();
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

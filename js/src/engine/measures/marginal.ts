/** One resource alone. */

import { lazy, type Numbers, order } from "../cloud";

export interface Curve {
  x: Numbers;
  y: Numbers;
}

export interface Marginal {
  /** The Donaldson–Weymark S-Gini. */
  gini(delta: number): number;
  lorenz(): Curve;
}

/** The marginal of values with a mean of 1. */
export function marginal(values: Numbers, weight: Numbers): Marginal {
  const poorestFirst = lazy(() => order(values));
  const lorenz = lazy(() => {
    const x = [0];
    const y = [0];
    for (const i of poorestFirst()) {
      x.push(Math.min(x[x.length - 1] + weight[i], 1));
      y.push(y[y.length - 1] + weight[i] * values[i]);
    }
    return { x, y };
  });
  const sorted = lazy(() => poorestFirst().map((i) => values[i]));
  return {
    lorenz,
    gini(delta) {
      const { x } = lorenz();
      const steps = sorted();
      let welfare = steps[0];
      for (let k = 1; k < steps.length; k++) {
        welfare += (steps[k] - steps[k - 1]) * (1 - x[k]) ** delta;
      }
      return 1 - welfare;
    },
  };
}

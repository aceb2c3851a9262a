/** One resource alone. */

import { bisectRight } from "d3-array";
import { clamp, lazy, type Numbers, order, remembered } from "../cloud";

export interface Curve {
  x: Numbers;
  y: Numbers;
}

export interface Marginal {
  /** The Donaldson–Weymark S-Gini. */
  gini(delta: number): number;
  lorenz(): Curve;
}

const known = remembered((weight: Numbers) =>
  remembered((values: Numbers) => marginalOf(values, weight)),
);

/** The marginal of values with a mean of 1. Those that a drag leaves alone are sorted once. */
export function marginal(values: Numbers, weight: Numbers): Marginal {
  return known(weight)(values);
}

function marginalOf(values: Numbers, weight: Numbers): Marginal {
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

export function along({ x, y }: Curve, at: number): number {
  const k = clamp(bisectRight(x, at), 1, x.length - 1);
  return y[k - 1] + (y[k] - y[k - 1]) * clamp((at - x[k - 1]) / (x[k] - x[k - 1]) || 0, 0, 1);
}

/** The fraction of people with less than an amount, where a Lorenz curve is flatter than that. */
export function fractionBelow({ x, y }: Curve, amount: number): number {
  let lowest = 0;
  for (let k = 1; k < x.length; k++) {
    if (y[k] - amount * x[k] < y[lowest] - amount * x[lowest] - 1e-9) lowest = k;
  }
  return x[lowest];
}

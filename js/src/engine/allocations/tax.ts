/** Flat taxes that are paid back in equal parts, as in `Allocation.taxed`. Means are 1 here. */

import { lazy } from "../cloud";
import type { Marginal } from "../measures/marginal";

export function taxed(values: Float64Array, rate: number): Float64Array {
  return rate ? values.map((x) => (1 - rate) * x + rate) : values;
}

export function taxedMarginal(before: Marginal, rate: number): Marginal {
  if (!rate) return before;
  return {
    gini: (delta) => (1 - rate) * before.gini(delta),
    lorenz: lazy(() => {
      const { x, y } = before.lorenz();
      return { x, y: Float64Array.from(y, (share, k) => (1 - rate) * share + rate * x[k]) };
    }),
  };
}

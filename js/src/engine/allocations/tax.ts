/** Taxes that are paid back in equal parts, as in `Allocation.taxed`. Means are 1 here. */

import { dot, type Pair } from "../cloud";

/** With a threshold of 0 the tax is flat, and shrinks debts too. */
export interface Tax {
  rate: number;
  threshold: number;
}

export const NO_TAX: Tax = { rate: 0, threshold: 0 };
export const NO_TAXES: Pair<Tax> = [NO_TAX, NO_TAX];

/** What is left of a holding before the rebate. */
export function kept(x: number, { rate, threshold }: Tax): number {
  const exempt = threshold && Math.min(x, threshold);
  return exempt + (1 - rate) * (x - exempt);
}

export function taxed(values: Float64Array, weight: Float64Array, tax: Tax): Float64Array {
  if (!tax.rate) return values;
  const left = values.map((x) => kept(x, tax));
  const rebate = 1 - dot(left, weight);
  return left.map((x) => x + rebate);
}

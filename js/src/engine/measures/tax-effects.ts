/** What a tax on one resource does, from its Lorenz curve before the tax. Means are 1 here. */

import { cumulative } from "../allocations/normal";
import type { Tax } from "../allocations/tax";
import { along, type Curve, fractionBelow } from "./marginal";

const TOP = 0.01;

/** `sigma` is given for a lognormal, whose curve is too coarse to count people by. */
export function effectsOf({ rate, threshold }: Tax, lorenz: Curve, sigma: number | null) {
  const below = (amount: number) =>
    sigma ? cumulative(Math.log(amount) / sigma + sigma / 2) : fractionBelow(lorenz, amount);
  const paidFrom = (rank: number) => rate * (1 - along(lorenz, rank) - threshold * (1 - rank));
  const first = threshold && below(threshold);
  const raised = Math.max(paidFrom(first), 0);
  const breakEven = threshold + raised / rate;
  const top = 1 - along(lorenz, 1 - TOP);
  return {
    raised,
    breakEven,
    gainers: raised > 1e-9 ? below(breakEven) : 0,
    top: [top, top - paidFrom(Math.max(first, 1 - TOP)) + TOP * raised],
  };
}

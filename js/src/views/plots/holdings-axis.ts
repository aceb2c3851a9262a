/** An axis that suits one resource's values, in their own units. */

import { nice, sum } from "d3-array";
import { type Numbers, order } from "../../engine/cloud";
import type { Axis } from "../axes";
import type { View } from "../view";

const RARE = 0.002;

export function holdingsAxis({ population, siblings, frame }: View, resource: 0 | 1): Axis {
  const { dataset, names, points, means } = population;
  const label = names[resource];
  if (!points)
    return { label: `${label} (mean = 1)`, short: label, low: 0, high: 300, knee: 0.004 };

  // Groups of one table share an axis, so that playing through them shows their movement.
  const spreads = [{ points: frame.partition, means }, population, ...siblings()].flatMap(
    ({ points, means }) =>
      points ? spread(resource ? points.x2 : points.x1, points.weight, means[resource]) : [],
  );
  const least = (name: keyof (typeof spreads)[0]) => Math.min(...spreads.map((one) => one[name]));
  const lowest = least("lowest");
  const highest = Math.max(...spreads.map((one) => one.highest));
  const size = Math.max(highest, -lowest);
  if (dataset.kind === "class") {
    // Rounding must not push the axis on when someone is dragged to its very end.
    return { label, low: Math.min(lowest, 0), high: nice(0, highest * (1 - 1e-6), 5)[1] };
  }
  if (size < 8 * least("median")) {
    const farFromZero = lowest > highest / 4 && lowest < 0.999 * highest;
    const [low, high] = nice(farFromZero ? lowest : Math.min(lowest, 0), highest, 10);
    const margin = 0.06 * (high - low);
    return { label, low: low - margin, high: high + margin };
  }
  const decade = (value: number, round: (x: number) => number) => 10 ** round(Math.log10(value));
  const high =
    [0.2, 0.5, 1].map((part) => part * decade(size, Math.ceil)).find((end) => end >= size) ?? size;
  const knee = Math.max(decade(least("modest"), Math.floor) / 5, high / 1e9);
  const low = lowest < 0 ? -decade(Math.max(-lowest, knee), Math.ceil) : 0;
  return { label, low: lowest > 4 * knee ? decade(lowest, Math.floor) : low, high, knee };
}

/** The extremes, and of the positive values the first decile and the median. */
function spread(values: Numbers, weight: Numbers, mean: number) {
  const sorted = order(values);
  const positive = sorted.filter((i) => values[i] > 0);
  const total = positive.reduce((sum, i) => sum + weight[i], 0);
  const last = sorted[sorted.length - 1];
  const quantile = (fraction: number) => {
    let left = fraction * total;
    const found = positive.find((i) => {
      left -= weight[i];
      return left <= 0;
    });
    return found ?? last;
  };
  // A few debtors in a large table rest on the edge, since their decades would take half the plot.
  const debtors = sum(sorted, (i) => (values[i] < 0 ? weight[i] : 0));
  const rare = debtors < RARE && sorted.length > 200;
  const first = sorted.find((i) => !rare || values[i] >= 0) ?? sorted[0];
  const [lowest, highest, modest, median] = [first, last, quantile(0.1), quantile(0.5)].map(
    (i) => values[i] * mean,
  );
  return { lowest, highest, modest, median };
}

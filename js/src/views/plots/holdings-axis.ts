/** An axis that suits one resource's values, in their own units. */

import { scaleLinear } from "d3-scale";
import { type Numbers, order } from "../../engine/cloud";
import type { Axis } from "../axes";
import type { View } from "../view";

export function holdingsAxis({ origin, frame }: View, resource: 0 | 1): Axis {
  const { source, points, means } = origin;
  const label = source.names[resource];
  if (!points) return { label: `${label} (mean = 1)`, low: 0, high: 300, knee: 0.004 };

  const [observed, shown] = [points, frame.picture].map(({ x1, x2, weight }) =>
    spread(resource ? x2 : x1, weight, means[resource]),
  );
  const lowest = Math.min(observed.lowest, shown.lowest);
  const highest = Math.max(observed.highest, shown.highest);
  const size = Math.max(highest, -lowest);
  if (source.kind === "class" || size < 12 * Math.min(observed.modest, shown.modest)) {
    const farFromZero = source.kind !== "class" && lowest > highest / 2 && lowest < 0.999 * highest;
    // Rounding must not push the axis on when someone is dragged to its very end.
    const ends = [farFromZero ? lowest : Math.min(lowest, 0), highest * (1 - 1e-6)];
    const [low, high] = scaleLinear(ends, [0, 1]).nice(5).domain();
    return { label, low, high };
  }
  const decade = (value: number, round: (x: number) => number) => 10 ** round(Math.log10(value));
  const high = decade(size, Math.ceil);
  const knee = Math.max(
    decade(Math.min(observed.modest, shown.modest), Math.floor) / 5,
    high / 1e9,
  );
  const low = lowest < 0 ? -decade(Math.max(-lowest, knee), Math.ceil) : 0;
  return { label, low: lowest > 4 * knee ? decade(lowest, Math.floor) : low, high, knee };
}

/** The extremes, and a positive value that few fall below. */
function spread(values: Numbers, weight: Numbers, mean: number) {
  const sorted = order(values);
  const positive = sorted.filter((i) => values[i] > 0);
  let passed = 0.1 * positive.reduce((sum, i) => sum + weight[i], 0);
  const modest = positive.find((i) => {
    passed -= weight[i];
    return passed <= 0;
  });
  const [lowest, highest] = [sorted[0], sorted[sorted.length - 1]].map((i) => values[i] * mean);
  return { lowest, highest, modest: modest === undefined ? highest : values[modest] * mean };
}

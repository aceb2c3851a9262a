/** A plot's square, its scales, and the axes drawn around it. */

import { scaleLinear, scaleSqrt, scaleSymlog } from "d3-scale";
import { both, clamp, type Pair } from "../engine/cloud";
import { amount, percent } from "../format";
import { fitted } from "./fitted";
import { type Box, type Painter, segment, textWidth } from "./paint/painter";
import type { Theme } from "./theme";

export interface Axis {
  label: string;
  /** The label where there is little room. */
  short?: string;
  low: number;
  high: number;
  /** If set, the axis is logarithmic beyond this size, and passes smoothly through 0. */
  knee?: number;
  /** Even in the square root, which gives room to values near 0. */
  stretched?: boolean;
  percent?: boolean;
  /** With no ticks, for a plot that labels its own parts. */
  bare?: boolean;
}

interface Scale {
  (value: number): number;
  invert(position: number): number;
}

/** The square that data are drawn in. `em` is the size of type, and so of every line and mark. */
export interface Area extends Box {
  right: number;
  bottom: number;
  em: number;
  axes: Pair<Axis>;
  x: Scale;
  y: Scale;
}

/** In em. */
export const MARGIN = { left: 3.9, right: 0.8, top: 0.8, bottom: 2.65 };

export function areaIn(box: Box, em: number, axes: Pair<Axis>): Area {
  const free = box.width - (MARGIN.left + MARGIN.right) * em;
  const side = Math.floor(
    Math.max(Math.min(free, box.height - (MARGIN.top + MARGIN.bottom) * em), 1),
  );
  const left = Math.round(box.left + MARGIN.left * em + (free - side) / 2);
  const top = Math.round(box.top + MARGIN.top * em);
  const [right, bottom] = [left + side, top + side];
  const x = scaleOf(axes[0], left, right);
  const y = scaleOf(axes[1], bottom, top);
  return { left, top, right, bottom, width: side, height: side, em, axes, x, y };
}

function scaleOf({ low, high, knee, stretched }: Axis, from: number, to: number): Scale {
  return (knee ? scaleSymlog().constant(knee) : stretched ? scaleSqrt() : scaleLinear())
    .domain([low, high])
    .range([from, to]);
}

export function drawAxes(painter: Painter, area: Area, theme: Theme): void {
  const { left, right, top, bottom, em, x, y, axes } = area;
  const small = { colour: theme.muted, size: 0.86 * em, align: "middle" } as const;
  const across = ticksOf(axes[0], x, area.width, (axes[0].percent ? 3.1 : 2.7) * em);
  const up = ticksOf(axes[1], y, area.height, (axes[1].knee || axes[1].stretched ? 1.6 : 2.4) * em);
  const crisp = (position: number) => Math.round(position) + 0.5;
  painter.shape({ stroke: theme.grid }, (pen) => {
    for (const tick of across) segment(pen, crisp(x(tick)), top, crisp(x(tick)), bottom);
    for (const tick of up) segment(pen, left, crisp(y(tick)), right, crisp(y(tick)));
    pen.rect(left + 0.5, top + 0.5, area.width, area.height);
  });
  const [acrossText, upText] = axes.map((axis) => (axis.percent ? percent : amount));
  for (const tick of across) {
    // The last label may not spill out of the picture.
    const spill = Math.max(x(tick) + textWidth(acrossText(tick), small) / 2 - right - 0.75 * em, 0);
    painter.text(acrossText(tick), x(tick) - spill, bottom + 0.85 * em, small);
  }
  for (const tick of up) {
    painter.text(upText(tick), left - 0.3 * em, y(tick), { ...small, align: "end" });
  }
  const type = { colour: theme.ink, size: 0.94 * em, align: "middle" } as const;
  const [first, second] = axes.map(({ label, short = label }) =>
    fitted([label, short], area.width + 1.2 * em, type),
  );
  painter.text(first.text, (left + right) / 2, bottom + 2 * em, first.type);
  painter.text(second.text, left - 3.4 * em, (top + bottom) / 2, { ...second.type, turned: true });
}

function ticksOf(axis: Axis, scale: Scale, length: number, gap: number): number[] {
  const { low, high, knee } = axis;
  if (axis.bare) return [];
  const apart = (a: number, b: number) => Math.abs(scale(a) - scale(b)) >= gap;
  if (axis.stretched) {
    const ticks: number[] = [];
    for (const tick of [0, 1, 0.25, 0.05, 0.5, 0.01, -0.25, -0.05, 0.1, -1]) {
      if (tick >= low && tick <= high && ticks.every((kept) => apart(kept, tick))) ticks.push(tick);
    }
    return ticks;
  }
  if (!knee) {
    for (let count = 5; ; count--) {
      const ticks = scaleLinear([low, high], [0, length]).ticks(count);
      if (count === 1 || ticks.length < 2 || apart(ticks[0], ticks[1])) return ticks;
    }
  }
  const powers = Array.from({ length: 61 }, (_, k) => Number(`1e${k - 30}`));
  const perDecade = Math.abs(scale(1000 * knee) - scale(100 * knee));
  const spaced = powers.filter((_, k) => (k - 30) % Math.ceil(gap / perDecade) === 0);
  return [0, ...spaced, ...spaced.map((power) => -power)].filter(
    (tick) => tick >= low && tick <= high && (tick === 0 || low > 0 || apart(tick, 0)),
  );
}

export function unitAxes(prefix: string, names: readonly string[]): Pair<Axis> {
  return both((j) => ({ label: `${prefix} ${names[j]}`, short: names[j], low: 0, high: 1 }));
}

/** Widened to round numbers that cover `values` as well, but not for less than a pixel or so. */
export function covering(axis: Axis, values: number[], step = 0.05): Axis {
  const slack = axis.stretched ? 1e-4 : 2e-3;
  const lowest = Math.min(...values.filter((value) => value < axis.low - slack), axis.low);
  const highest = Math.max(...values.filter((value) => value > axis.high + slack), axis.high);
  // A √ scale would blow up a whole step below 0 to a fifth of the plot.
  const down =
    axis.stretched && lowest ? Math.min(10 ** Math.floor(Math.log10(-lowest)), step) : step;
  return { ...axis, low: Math.floor(lowest / down) * down, high: Math.ceil(highest / step) * step };
}

/** A box with room for a line that runs along an axis. */
export function padded({ left, top, width, height, em }: Area): Box {
  // Clipping is slow unless it is to whole pixels.
  const pad = Math.ceil(em / 4);
  return { left: left - pad, top, width: width + pad, height: height + pad };
}

/** Where values are drawn. Those beyond the axes rest on their edge. */
export function placeOf(area: Area, [x, y]: Pair): Pair {
  return [clamp(area.x(x), area.left, area.right), clamp(area.y(y), area.top, area.bottom)];
}

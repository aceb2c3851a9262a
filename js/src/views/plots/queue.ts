/** A resource alone: people in a queue, and the Lorenz curves that they add up to. */

import { min, nice } from "d3-array";
import { both, order, type Pair, remembered } from "../../engine/cloud";
import { index, rough } from "../../format";
import { isAlone } from "../../state/one-resource";
import { type Area, type Axis, covering, padded } from "../axes";
import { drawToken } from "../dots";
import { drawKey } from "../keys";
import { dashed, drawCurve } from "../lines";
import { initialOf, isSmallClass } from "../names";
import type { Plot } from "../plot";
import type { View } from "../view";
import { holdingsAxis } from "./holdings-axis";

const PEOPLE = { label: "people, poorest first", low: 0, high: 1, percent: true };
const diagonal = (end = 1) => ({ x: [0, end], y: [0, end] });

interface Place {
  /** A row where the frame knows them, or else a cell. */
  who: number;
  /** The fractions of people before and after this place. */
  from: number;
  to: number;
  /** In multiples of the mean. */
  value: number;
}

const queueOf = remembered(({ frame: { partition }, population }: View): Place[] => {
  const { cellOfRow = [], x1 } = partition;
  const rows = population.points?.weight.length === cellOfRow.length ? population.points : null;
  const values = rows ? Array.from(cellOfRow, (cell) => x1[cell]) : x1;
  let to = 0;
  return order(values).map((who) => {
    const from = to;
    to += (rows ?? partition).weight[who];
    return { who, from, to, value: values[who] };
  });
});

/** The top of each bar, by person. */
export function headsInQueue(area: Area, view: View): Pair[] {
  const heads: Pair[] = [];
  for (const { who, from, to, value } of queueOf(view)) {
    const y = area.y(value * view.population.means[0]);
    heads[who] = [area.x((from + to) / 2), Math.min(Math.max(y, area.top), area.bottom)];
  }
  return heads;
}

/** Bars are read by their height, so the axis is plain, and the tallest hundredth may leave it. */
function heightAxis(view: View): Axis {
  const { knee, ...axis } = holdingsAxis(view, 0);
  const [places, [mean]] = [queueOf(view), view.population.means];
  const at = (fraction: number) => (places.find(({ to }) => to >= fraction)?.value ?? 0) * mean;
  const [low, high] = knee ? nice(Math.min(at(0.01), 0), at(0.99) || axis.high, 8) : [];
  return { ...axis, low: low ?? (at(0) < 0 ? axis.low : 0), high: high ?? axis.high };
}

export const queue: Plot = {
  title: "The queue",
  help: "Everyone in order of this resource alone, from the poorest to the richest.",
  axes: (view) => [PEOPLE, heightAxis(view)],
  inputs: ({ frame, population }) => [frame.partition, population],

  draw(painter, area, view) {
    const { theme } = view;
    const [heads, few] = [headsInQueue(area, view), isSmallClass(view)];
    const ground = Math.min(area.y(Math.max(area.axes[1].low, 0)), area.bottom);
    painter.shape({ fill: theme.corners[1] }, (pen) => {
      // As one outline, since thousands of bars side by side would show their seams.
      pen.moveTo(area.left, ground);
      for (const { who, from, to } of queueOf(view)) {
        const [[x, y], half] = [heads[who], (to - from) * area.width * (few ? 0.31 : 0.5)];
        if (few) pen.rect(x - half, y, 2 * half, ground - y);
        else for (const end of [x - half, x + half]) pen.lineTo(end, y);
      }
      if (!few) pen.lineTo(area.right, ground);
    });
    const most = (queueOf(view).at(-1)?.value ?? 0) * view.population.means[0];
    if (most > 1.01 * area.axes[1].high) {
      const type = { colour: theme.muted, size: 0.86 * area.em, halo: theme.background };
      const [x, y] = [area.right - 0.05 * area.width, area.top + 0.8 * area.em];
      const text = view.population.points?.areRows ? `up to ${rough(most)}` : "and beyond";
      painter.text(text, x, y, { ...type, align: "end" });
    }
    if (!few) return;
    const radius = Math.min(0.78 * area.em, (0.48 * area.width) / heads.length);
    for (const [row, at] of heads.entries()) {
      drawToken(painter, at, radius, initialOf(view, [row]), theme.resources[0], theme.background);
    }
  },
};

/** With two resources, pins are compared by their α-curves instead. */
const curvesOf = (view: View) =>
  [view, ...(isAlone(view.scene) ? view.pins : [])].map(({ frame }) => frame.marginals[0].lorenz());

export const lorenz: Plot = {
  title: "The Lorenz curve",
  help: "The share that the poorest hold together, as one person after another is added. The Gini is the gap's share of the triangle under the diagonal.",
  axes(view) {
    const lows = curvesOf(view).map(({ y }) => min(Array.from(y)) ?? 0);
    const label = `their share of ${view.population.names[0]}`;
    return [PEOPLE, covering({ ...PEOPLE, label }, lows)];
  },
  inputs: (view) => [view.frame.partition, view.hidesIndex, ...curvesOf(view).map(({ y }) => y)],
  enters: () => true,

  draw(painter, area, view) {
    const { theme, progress, frame } = view;
    const { x, y, em } = area;
    const [whole, ...pinned] = curvesOf(view);
    const count = Array.from(whole.x).findLastIndex((at) => at <= progress + 1e-9) + 1;
    const curve = { x: Array.from(whole.x).slice(0, count), y: whole.y };
    drawCurve(painter, area, curve, { fill: theme.ink, opacity: 0.13 }, diagonal(curve.x.at(-1)));
    let held = 0;
    for (const { from, to, value } of isSmallClass(view) ? queueOf(view) : []) {
      if (to > progress + 1e-9) break;
      const [before, width] = [held, 0.3 * (to - from) * area.width];
      held += (to - from) * value;
      const bar = (low: number, high: number, opacity: number) =>
        painter.shape({ fill: theme.corners[1], opacity }, (pen) =>
          pen.rect(x(to) - width / 2, y(high), width, y(low) - y(high)),
        );
      bar(0, before, 0.3);
      bar(before, held, 1);
    }
    drawCurve(painter, area, diagonal(), dashed(theme.muted, em));
    painter.clipped(padded(area), () => {
      for (const [k, own] of pinned.entries()) {
        drawCurve(painter, area, own, { stroke: view.pins[k].colour, width: 0.13 * em });
      }
      const stroke = isAlone(view.population) ? theme.ink : theme.resources[0];
      drawCurve(painter, area, curve, { stroke, width: 0.2 * em });
    });
    const muted = { colour: theme.muted, size: 0.86 * em, halo: theme.background };
    const small = area.width < 18 * em;
    const at = small ? 0.42 : 0.5;
    painter.text("equality", x(at) - 0.3 * em, y(at) - 0.5 * em, { ...muted, align: "end" });
    if (progress < 1) return;
    const [left, top] = [area.left + 0.5 * em, area.top + em];
    const size = (small ? 1.1 : 1.3) * em;
    const gini = { colour: theme.ink, size, bold: true, halo: theme.background };
    const value = view.hidesIndex ? "?" : index(frame.marginals[0].gini(2));
    painter.text(`Gini ${value}`, left, top, gini);
    const key = [{ fill: theme.ink, opacity: 0.16, text: "the gap" }];
    const text = small ? "a share" : "one person's share";
    if (isSmallClass(view)) key.push({ fill: theme.corners[1], opacity: 1, text });
    key.forEach(({ text, ...paint }, k) => {
      const row = top + (1.35 + 1.15 * k) * em;
      painter.shape(paint, (pen) => pen.rect(left, row - 0.4 * em, 0.8 * em, 0.8 * em));
      painter.text(text, left + 1.1 * em, row, muted);
    });
  },
};

export const marginals: Plot = {
  title: "Each resource alone",
  help: "The classical Lorenz curves: the share that the poorest in one resource hold of it. ρ leaves them as they are.",
  axes({ frame }) {
    const lows = frame.marginals.map((marginal) => min(Array.from(marginal.lorenz().y)) ?? 0);
    const label = "poorest people";
    return [{ ...PEOPLE, label }, covering({ ...PEOPLE, label: "share held" }, lows)];
  },
  inputs: ({ frame }) => [...frame.marginals],

  draw(painter, area, { frame, theme, population }) {
    const { em } = area;
    drawCurve(painter, area, diagonal(), { ...dashed(theme.muted, em), width: em / 14 });
    // The first is the wider, so that both show where they coincide.
    const paints = both((j) => ({ stroke: theme.resources[j], width: (j ? 0.13 : 0.3) * em }));
    painter.clipped(padded(area), () =>
      both((j) => drawCurve(painter, area, frame.marginals[j].lorenz(), paints[j])),
    );
    const entries = both((j) => ({ colour: theme.resources[j], label: population.names[j] }));
    drawKey(painter, area, theme, [...entries]);
  },
};

import { max } from "d3-array";
import { both, clamp, order, type Pair } from "../../engine/cloud";
import { amount, percent } from "../../format";
import type { Area } from "../axes";
import { drawKey } from "../keys";
import { centroids, colourOf, inkOn, peopleByCell } from "../looks";
import { circle } from "../painter";
import type { Plot } from "../plot";
import type { View } from "../view";
import { holdingsAxis } from "./holdings-axis";

export function holdingsOf({ origin, frame: { picture } }: View, cell: number): Pair {
  return [picture.x1[cell] * origin.means[0], picture.x2[cell] * origin.means[1]];
}

/** A point beyond the axes rests on their edge. */
export function pointAt(area: Area, view: View, cell: number): Pair {
  const [x1, x2] = holdingsOf(view, cell);
  return [clamp(area.x(x1), area.left, area.right), clamp(area.y(x2), area.top, area.bottom)];
}

/** Area follows weight, down to a size that can still be seen. */
function radii({ em, width }: Area, { origin, frame }: View): (cell: number) => number {
  if (origin.source.kind === "class") return () => Math.min(0.72 * em, width / 17);
  const { weight } = frame.picture;
  const scale = width * clamp(0.05 / Math.sqrt(max(Array.from(weight)) ?? 1), 0.08, 0.2);
  return (cell) => Math.max(scale * Math.sqrt(weight[cell]), width / 220);
}

export const points: Plot = {
  title: "Who has what",
  help: "Each dot is a group of people, sized by their number and coloured like their cell. Ringed dots rank below r.",
  axes: (view) => both((j) => holdingsAxis(view, j)),
  inputs: ({ frame }) => [frame.picture],

  draw(painter, area, view) {
    const { picture } = view.frame;
    const colour = colourOf(picture, view.theme);
    const names = view.origin.source.kind === "class" ? peopleByCell(picture) : null;
    const radiusOf = radii(area, view);
    for (const cell of order(picture.weight).reverse()) {
      const [x, y] = pointAt(area, view, cell);
      const fill = colour(cell);
      painter.shape({ fill }, (pen) => circle(pen, x, y, radiusOf(cell)));
      if (names) {
        const type = { colour: inkOn(fill), size: 1.1 * radiusOf(cell), bold: true };
        painter.text(names[cell], x, y, { ...type, align: "middle" });
      }
    }
  },

  mark(painter, area, view) {
    const { rank, hover, theme, frame, origin } = view;
    const { r1, r2 } = centroids(frame.picture);
    const radiusOf = radii(area, view);
    const crowded = r1.length > 1000;
    const paint = {
      stroke: theme.ink,
      width: area.em / (crowded ? 28 : 15),
      opacity: crowded ? 0.5 : 0.8,
    };
    for (let cell = 0; rank && cell < r1.length; cell++) {
      if (r1[cell] > rank[0] || r2[cell] > rank[1]) continue;
      const [x, y] = pointAt(area, view, cell);
      painter.shape(paint, (pen) => circle(pen, x, y, radiusOf(cell)));
    }
    if (hover === null) return;
    const [x, y] = pointAt(area, view, hover);
    const radius = radiusOf(hover) + 0.25 * area.em;
    for (const [stroke, width] of [[theme.background, 0.4] as const, [theme.ink, 0.18] as const]) {
      painter.shape({ stroke, width: width * area.em }, (pen) => circle(pen, x, y, radius));
    }
    const holdings = holdingsOf(view, hover).map((value, j) => ({
      colour: theme.resources[j],
      label: `${amount(Number(value.toPrecision(3)))} ${origin.source.names[j]}`,
    }));
    const colour = colourOf(frame.picture, theme)(hover);
    const people = { colour, label: `${percent(frame.picture.weight[hover])} of people` };
    const corner = x - area.left < area.bottom - y ? "bottom right" : "top left";
    drawKey(painter, area, theme, [people, ...holdings], corner);
  },

  cellAt(area, view, [x, y]) {
    let found: number | null = null;
    for (let cell = 0, nearest = area.em; cell < view.frame.picture.weight.length; cell++) {
      const at = pointAt(area, view, cell);
      const distance = Math.hypot(at[0] - x, at[1] - y);
      if (distance < nearest) [nearest, found] = [distance, cell];
    }
    return found;
  },
};

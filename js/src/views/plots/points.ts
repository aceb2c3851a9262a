import { both, order } from "../../engine/cloud";
import { amount, percent } from "../../format";
import { drawDots, holdingsOf, pointAt, radii } from "../dots";
import { drawKey } from "../keys";
import { centroids, colourOf, inkOn, peopleByCell } from "../looks";
import { circle } from "../paint/painter";
import type { Plot } from "../plot";
import { holdingsAxis } from "./holdings-axis";

export const points: Plot = {
  title: "Who has what",
  help: "Each dot is a group of people, sized by their number and coloured like their cell. Ringed dots rank below r.",
  axes: (view) => both((j) => holdingsAxis(view, j)),
  inputs: ({ frame }) => [frame.picture],

  draw(painter, area, view) {
    const { picture } = view.frame;
    const colour = colourOf(picture, view.theme);
    const heaviestFirst = order(picture.weight).reverse();
    if (view.origin.source.kind !== "class")
      return drawDots(painter, area, view, heaviestFirst, colour);
    const radiusOf = radii(area, view);
    peopleByCell(picture).forEach((name, cell) => {
      const [x, y] = pointAt(area, view, cell);
      painter.shape({ fill: colour(cell) }, (pen) => circle(pen, x, y, radiusOf(cell)));
      const type = { colour: inkOn(colour(cell)), size: 1.1 * radiusOf(cell), bold: true };
      painter.text(name, x, y, { ...type, align: "middle" });
    });
  },

  marks: {
    inputs: ({ frame, rank, hover }) => [frame.picture, String(rank), hover],
    draw(painter, area, view) {
      const { rank, hover, theme, frame, origin } = view;
      const { r1, r2 } = centroids(frame.picture);
      const below: number[] = [];
      for (let cell = 0; rank && cell < r1.length; cell++) {
        if (r1[cell] <= rank[0] && r2[cell] <= rank[1]) below.push(cell);
      }
      const crowded = r1.length > 1000;
      const ring = { width: area.em / (crowded ? 28 : 15), opacity: crowded ? 0.5 : 0.8 };
      drawDots(painter, area, view, below, () => theme.ink, ring);
      if (hover === null) return;
      const [x, y] = pointAt(area, view, hover);
      const radius = radii(area, view)(hover) + 0.25 * area.em;
      for (const [stroke, width] of [
        [theme.background, 0.4] as const,
        [theme.ink, 0.18] as const,
      ]) {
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

/** Where the points are on their plot, how large, and drawing them. */

import { max } from "d3-array";
import { clamp, type Pair, remembered } from "../engine/cloud";
import { type Area, placeOf } from "./axes";
import { inkOn } from "./cell-style";
import { around, drawNames } from "./labels";
import { isSmallClass } from "./names";
import { pixelOf } from "./paint/bitmap";
import { circle, type Painter } from "./paint/painter";
import type { Theme } from "./theme";
import type { View } from "./view";

export function holdingsOf({ population, frame: { partition } }: View, cell: number): Pair {
  return [partition.x1[cell] * population.means[0], partition.x2[cell] * population.means[1]];
}

/** A point beyond the axes rests on their edge. */
const placesIn = remembered((area: Area) =>
  remembered(({ population: { means }, frame: { partition } }: View) => ({
    x: new Float64Array(partition.x1).map((v) =>
      clamp(area.x(v * means[0]), area.left, area.right),
    ),
    y: new Float64Array(partition.x2).map((v) =>
      clamp(area.y(v * means[1]), area.top, area.bottom),
    ),
  })),
);

export function pointAt(area: Area, view: View, cell: number): Pair {
  const { x, y } = placesIn(area)(view);
  return [x[cell], y[cell]];
}

/** Area follows weight, down to a size that can still be seen. */
export function radii({ em, width }: Area, view: View): (cell: number) => number {
  if (isSmallClass(view)) return () => Math.min(0.78 * em, width / 17);
  const { weight } = view.frame.partition;
  const scale = width * clamp(0.05 / Math.sqrt(max(weight as Float64Array) ?? 1), 0.08, 0.17);
  // Each row of a small table is somebody to be found. Splitting rows must not resize them.
  const few = (view.population.points?.weight.length ?? Number.POSITIVE_INFINITY) <= 200;
  return (cell) => Math.max(scale * Math.sqrt(weight[cell]), width / (few ? 130 : 220));
}

/** Discs, or rings around them. It must be the first thing drawn on its layer. */
export function drawDots(
  painter: Painter,
  area: Area,
  view: View,
  cells: number[],
  colour: (cell: number) => string,
  ring?: { width: number; opacity: number },
): void {
  const radiusOf = radii(area, view);
  const { x, y } = placesIn(area)(view);
  if (!painter.pixels) {
    for (const cell of cells) {
      const paint = ring ? { stroke: colour(cell), ...ring } : { fill: colour(cell) };
      painter.shape(paint, (pen) => circle(pen, x[cell], y[cell], radiusOf(cell)));
    }
    return;
  }
  painter.pixels((bitmap, scale) => {
    const half = (ring?.width ?? 0) / 2;
    for (const cell of cells) {
      const outer = (radiusOf(cell) + half) * scale[0];
      const inner = ring ? outer - ring.width * scale[0] : 0;
      const pixel = pixelOf(colour(cell));
      bitmap.disc(x[cell] * scale[0], y[cell] * scale[1], outer, inner, pixel, ring?.opacity ?? 1);
    }
  });
}

/** A disc with a letter in it: a person, or a point that can be dragged. */
export function drawToken(
  painter: Painter,
  [x, y]: Pair,
  radius: number,
  letter: string,
  fill: string,
  stroke?: string,
): void {
  painter.shape({ fill, stroke, width: radius / 5 }, (pen) => circle(pen, x, y, radius));
  const type = { colour: inkOn(fill), size: 1.2 * radius, bold: true };
  painter.text(letter, x, y, { ...type, align: "middle" });
}

/** A small dot that marks a value, with a rim that parts it from the lines under it. */
export function drawMark(painter: Painter, { em }: Area, theme: Theme, at: Pair, fill = theme.ink) {
  const paint = { fill, stroke: theme.background, width: 0.12 * em };
  painter.shape(paint, (pen) => circle(pen, ...at, 0.33 * em));
}

/** The reader's own dot, which rests on the edge if it lies beyond the axes. */
export function drawYou(painter: Painter, area: Area, theme: Theme, place?: Pair): void {
  if (!place) return;
  const { em } = area;
  const [x, y] = placeOf(area, place);
  const paint = { fill: theme.marker, stroke: "#000", width: 0.14 * em };
  painter.shape(paint, (pen) => circle(pen, x, y, 0.45 * em));
  const type = { colour: theme.ink, size: em, bold: true, halo: theme.background };
  // Set in from the edges, so that the word has room even in a corner.
  const near = [x, clamp(y, area.top + 0.7 * em, area.bottom - 0.7 * em)] as const;
  drawNames(painter, area, [{ text: "You", places: around(near, 0.6 * em, type.size), type }]);
}

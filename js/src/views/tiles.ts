/** Drawing and pointing at the cells, for the plots that show them. */

import type { Pair } from "../engine/cloud";
import type { Area } from "./axes";
import { outline, traceCell } from "./cell-style";
import { type Bitmap, pixelOf } from "./paint/bitmap";
import type { Painter } from "./paint/painter";
import type { Layer, Plot } from "./plot";
import type { View } from "./view";

/** Up to this many cells are drawn as outlined shapes. */
const FEW = 100;

export function drawCells(
  painter: Painter,
  area: Area,
  view: View,
  colour: (cell: number) => string,
): void {
  const { partition } = view.frame;
  const count = partition.weight.length;
  if (painter.pixels && count > FEW) {
    painter.pixels((bitmap, scale) => writeCells(bitmap, scale, area, view, colour));
    return;
  }
  // Among thousands of cells, the seams that smoothing leaves between them are outline enough.
  const inset = count > 1000 ? 0 : area.em / 60;
  for (let cell = 0; cell < count; cell++) {
    painter.shape({ fill: colour(cell) }, (pen) => traceCell(pen, area, partition, cell, inset));
  }
  if (count > FEW) return;
  painter.shape({ stroke: view.theme.background, width: area.em / 9 }, (pen) => {
    for (let cell = 0; cell < count; cell++) traceCell(pen, area, partition, cell);
  });
}

function writeCells(
  bitmap: Bitmap,
  scale: Pair,
  area: Area,
  { frame, theme }: View,
  colour: (cell: number) => string,
): void {
  const { u1, u2, offsets, weight } = frame.partition;
  const x = new Float64Array(offsets[weight.length]);
  const y = new Float64Array(x.length);
  for (let k = 0; k < x.length; k++) {
    x[k] = (area.left + u1[k] * area.width) * scale[0];
    y[k] = (area.bottom - u2[k] * area.height) * scale[1];
  }
  for (let cell = 0; cell < weight.length; cell++) {
    bitmap.polygon(x, y, offsets[cell], offsets[cell + 1], pixelOf(colour(cell)));
  }
  const seam = pixelOf(theme.background);
  const pixelCount = area.width * area.height * scale[0] * scale[1];
  for (let cell = 0; cell < weight.length; cell++) {
    const [first, end] = [offsets[cell], offsets[cell + 1]];
    let perimeter = 0;
    for (let k = first, last = end - 1; k < end; last = k++) {
      perimeter += Math.abs(x[k] - x[last]) + Math.abs(y[k] - y[last]);
    }
    // Fainter around thin cells, whose colour it would drown.
    const opacity = Math.min((0.25 * weight[cell] * pixelCount) / perimeter, 0.35 + 0.2 * scale[0]);
    for (let k = first, last = end - 1; opacity > 0.04 && k < end; last = k++) {
      // Each shared side once: its other cell runs along it the other way.
      if (x[k] + y[k] > x[last] + y[last]) bitmap.line(x[last], y[last], x[k], y[k], seam, opacity);
    }
  }
}

export const hoverMark: Layer = {
  inputs: ({ frame, hover }) => [hover, hover !== null && frame.partition],
  draw(painter, area, { frame, hover, theme }) {
    if (hover === null) return;
    const widths = [0.36 * area.em, 0.16 * area.em] as const;
    outline(painter, theme, widths, (pen) => traceCell(pen, area, frame.partition, hover));
  },
};

export const cellAt: Plot["cellAt"] = (area, { frame }, [x, y]) => {
  const { u1, u2, offsets, weight } = frame.partition;
  const [r1, r2] = [area.x.invert(x), area.y.invert(y)];
  for (let cell = 0; cell < weight.length; cell++) {
    let inside = false;
    for (let k = offsets[cell], last = offsets[cell + 1] - 1; k < offsets[cell + 1]; last = k++) {
      if (u2[k] > r2 === u2[last] > r2) continue;
      if (r1 < u1[k] + ((u1[last] - u1[k]) * (r2 - u2[k])) / (u2[last] - u2[k])) inside = !inside;
    }
    if (inside) return cell;
  }
  return null;
};

/** Lines from each person of the class to their cell, as in the paper's first figure. */

import type { Area } from "./axes";
import { pointAt } from "./dots";
import { centroids } from "./looks";
import { type Painter, segment } from "./paint/painter";
import type { View } from "./view";

export function drawLinks(painter: Painter, points: Area, cells: Area, view: View): void {
  const { r1, r2 } = centroids(view.frame.picture);
  for (let cell = 0; cell < r1.length; cell++) {
    const [x, y] = pointAt(points, view, cell);
    const [run, rise] = [cells.x(r1[cell]) - x, cells.y(r2[cell]) - y];
    // Short of both ends, where the person's letter stands.
    const gap = (0.75 * points.em) / Math.hypot(run, rise);
    const lit = cell === view.hover;
    const paint = {
      stroke: view.theme.ink,
      width: points.em / (lit ? 7 : 15),
      opacity: lit ? 1 : 0.3,
    };
    painter.shape(paint, (pen) =>
      segment(pen, x + gap * run, y + gap * rise, x + (1 - gap) * run, y + (1 - gap) * rise),
    );
  }
}

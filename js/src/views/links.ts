/** Lines from each person of the class to their cell, as in the paper's first figure. */

import type { Area } from "./axes";
import { pointAt } from "./dots";
import { isSmallClass } from "./names";
import { type Painter, segment } from "./paint/painter";
import { rankOfRow } from "./swaps";
import type { View } from "./view";

export function drawLinks(painter: Painter, points: Area, cells: Area, view: View): void {
  if (!isSmallClass(view)) return;
  Array.from(view.frame.partition.cellOfRow ?? []).forEach((cell, row) => {
    const [x, y] = pointAt(points, view, cell);
    const [r1, r2] = rankOfRow(view, row);
    const [run, rise] = [cells.x(r1) - x, cells.y(r2) - y];
    // Short of both ends, where the person's letter stands.
    const gap = (0.85 * points.em) / Math.hypot(run, rise);
    const lit = cell === view.hover || (view.swaps?.cellOwners[row] ?? row) !== row;
    const [width, opacity] = lit ? [points.em / 8, 0.9] : [points.em / 15, 0.16];
    painter.shape({ stroke: view.theme.ink, width, opacity }, (pen) =>
      segment(pen, x + gap * run, y + gap * rise, x + (1 - gap) * run, y + (1 - gap) * rise),
    );
  });
}

import { clamp, type Pair } from "../engine/cloud";
import { type Area, placeOf } from "./axes";
import { around, drawNames } from "./names";
import { circle, type Painter } from "./paint/painter";
import type { Theme } from "./theme";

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

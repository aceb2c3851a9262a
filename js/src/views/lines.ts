/** Lines through values on a plot's axes, and the shading between two of them. */

import { type Pair, remembered } from "../engine/cloud";
import type { Curve } from "../engine/measures/marginal";
import type { Area } from "./axes";
import type { Paint, Painter } from "./paint/painter";

/** A curve as placed, less the points that a straight line passes within a fraction of a pixel. */
export const cornersOf = remembered((to: Pick<Area, "x" | "y">) =>
  remembered((curve: Curve): Pair[] => {
    const [x, y] = [Array.from(curve.x, (v) => to.x(v)), Array.from(curve.y, (v) => to.y(v))];
    // Douglas and Peucker's method: split at the point furthest from the chord.
    const upTo = (first: number, last: number): number[] => {
      const [run, rise] = [x[last] - x[first], y[last] - y[first]];
      // A loop has no chord to be near.
      let [split, most] = [0, 0.1 * Math.hypot(run, rise) || -1];
      for (let k = first + 1; k < last; k++) {
        const off = Math.abs((x[k] - x[first]) * rise - (y[k] - y[first]) * run);
        if (off > most) [split, most] = [k, off];
      }
      return split ? upTo(first, split).concat(upTo(split, last)) : [last];
    };
    return x.length ? [0, ...upTo(0, x.length - 1)].map((k) => [x[k], y[k]]) : [];
  }),
);

/** Given a curve to come `back` along, it draws the shape between the two. */
export function drawCurve(painter: Painter, area: Area, curve: Curve, paint: Paint, back?: Curve) {
  const corners = cornersOf(area)(curve).concat(back ? cornersOf(area)(back).toReversed() : []);
  painter.shape(paint, (pen) => {
    for (const [k, [x, y]] of corners.entries()) pen[k ? "lineTo" : "moveTo"](x, y);
  });
}

/** How the line of equality is drawn. */
export function dashed(stroke: string, em: number): Paint {
  return { stroke, width: em / 11, dash: [0.35 * em, 0.3 * em] };
}

/** Values on a rectangular grid. */

import { bisectRight } from "d3-array";
import { clamp, type Numbers } from "./cloud";

/** The value at (x[i], y[j]) is stored at i·y.length + j. */
export interface Grid {
  x: Numbers;
  y: Numbers;
  values: Numbers;
}

/** Bilinear inside the grid, and constant beyond its edges. */
export function interpolate({ x, y, values }: Grid, atX: number, atY: number): number {
  const i = clamp(bisectRight(x, atX) - 1, 0, x.length - 2);
  const j = clamp(bisectRight(y, atY) - 1, 0, y.length - 2);
  const s = clamp((atX - x[i]) / (x[i + 1] - x[i]), 0, 1);
  const t = clamp((atY - y[j]) / (y[j + 1] - y[j]), 0, 1);
  const near = i * y.length + j;
  const far = near + y.length;
  return (
    (1 - s) * ((1 - t) * values[near] + t * values[near + 1]) +
    s * ((1 - t) * values[far] + t * values[far + 1])
  );
}

/** `count` values from 0 to 1. */
export function unitSteps(count: number): Float64Array {
  return Float64Array.from({ length: count }, (_, k) => k / (count - 1));
}

/** The middles of `count` equal parts of the unit interval. */
export function midpoints(count: number): Float64Array {
  return Float64Array.from({ length: count }, (_, k) => (k + 0.5) / count);
}

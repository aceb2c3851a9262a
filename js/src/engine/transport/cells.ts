/** The form in which cells are kept. */

import type { Cloud, Numbers } from "../cloud";

/** Cell i is the counter-clockwise ring of the vertices from `offsets[i]` up to `offsets[i + 1]`. */
export interface Outlines {
  u1: Numbers;
  u2: Numbers;
  offsets: Numbers;
}

export interface Diagram extends Outlines {
  u1: Float64Array;
  u2: Float64Array;
  offsets: Int32Array;
  /** The cell across the side that starts at each vertex, or WALL. */
  across: Int32Array;
  areas: Float64Array;
}

/** Cells, with the points and heights that they come from. */
export interface Solution extends Diagram {
  cloud: Cloud;
  heights: Float64Array;
}

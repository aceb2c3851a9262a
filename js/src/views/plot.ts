import type { Pair } from "../engine/cloud";
import type { Area, Axis } from "./axes";
import type { Painter } from "./paint/painter";
import type { View } from "./view";

export interface Layer {
  /** What `draw` depends on, beside the theme and the axes. */
  inputs(view: View): unknown[];
  draw(painter: Painter, area: Area, view: View): void;
}

/** One kind of plot: how to draw a view, with no knowledge of where. */
export interface Plot extends Layer {
  title: string;
  /** A title that depends on what is shown. */
  titleOf?(view: View): string;
  help: string;
  /** What the help adds while the corner r is on show. */
  rankHelp?: string;
  /** What it shows, in words, for those who cannot see it. */
  describe?(view: View): string;
  /** Whether `draw` follows the view's `progress` when the plot opens. */
  enters?(view: View): boolean;
  /** Not asked during a drag, so that axes never move under the hand. */
  axes(view: View): Pair<Axis>;
  /** What follows the rank and the pointer, drawn apart so that the rest can stay. */
  marks?: Layer;
  /** The cell that a position on the plot points to. */
  cellAt?(area: Area, view: View, position: Pair): number | null;
}

/** Everything that one drawing of the panel shows. */

import type { Pair } from "../engine/cloud";
import type { Frame } from "../engine/frame";
import type { Contrast } from "../results/frames";
import type { Origin } from "../state/scenes";
import type { Pin, Scene } from "../state/state";
import type { Theme } from "./theme";

export interface Pinned {
  pin: Pin;
  origin: Origin;
  frame: Frame;
  colour: string;
}

export interface View {
  /** A short name for the scene. */
  name: string;
  scene: Scene;
  origin: Origin;
  frame: Frame;
  deltas: Pair;
  alphas: readonly number[];
  /** Null when the author has hidden it. */
  rank: Pair | null;
  pins: readonly Pinned[];
  /** The pin that the current allocation is compared with. */
  against: (Pinned & Contrast) | null;
  /** The cell under the pointer, or whose point is. */
  hover: number | null;
  theme: Theme;
}

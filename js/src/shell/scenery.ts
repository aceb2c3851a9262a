/** From the state and the frames to be had, everything that one drawing shows. */

import type { Tools } from "../controls/tools";
import { lazy, remembered } from "../engine/cloud";
import { isSwapped, transposed } from "../engine/measures/compare";
import type { Frames } from "../results/frames";
import { originOf, sceneName } from "../state/scenes";
import { MOST_PINS, type Pin, type State, sceneOf } from "../state/state";
import type { Theme } from "../views/theme";
import { NOW, type View } from "../views/view";

/** The user's pins, after that of the scene before tax while taxes are on offer. */
export function pinsOnShow(state: State): readonly Pin[] {
  if (!state.controls.includes("tax")) return state._pins;
  const before = { ...sceneOf(state), tax1: 0, tax2: 0, name: "Before tax", slot: MOST_PINS };
  return [before, ...state._pins];
}

/** The pin in `slot`, or else the newest. */
export function rivalOf(pins: readonly Pin[], slot: number | null): Pin | null {
  return pins.find((pin) => pin.slot === slot) ?? pins.at(-1) ?? null;
}

const turned = remembered(transposed);

interface Circumstances {
  frames: Frames;
  tools: Tools;
  theme: Theme;
  /** The slot of the pin to compare with. */
  against: number | null;
  mayBeFinal: boolean;
}

export function viewOf(state: State, circumstances: Circumstances): View {
  const { frames, tools, theme, mayBeFinal } = circumstances;
  const scene = sceneOf(state);
  const origin = originOf(state, scene);
  const frameOf = (of: typeof scene) =>
    mayBeFinal ? frames.best(state, of) : frames.preview(state, of);
  const frame = frameOf(scene);
  const offered = pinsOnShow(state);
  const pins = offered.flatMap((pin) => {
    const pinned = frames.ifSolvable(state, pin);
    if (!pinned) return [];
    const own = originOf(state, pin);
    const swapped = isSwapped(origin.source.names, own.source.names);
    const matched = swapped ? turned(pinned.measures) : pinned.measures;
    return { pin, origin: own, frame: pinned, matched, colour: theme.pins[pin.slot] };
  });
  const rival = pins.find(({ pin }) => pin === rivalOf(offered, circumstances.against));
  tools.follow(state);
  return {
    name: sceneName(state),
    label: state.tour[state.step - 1]?.name ?? (state.controls.includes("tax") ? "After tax" : NOW),
    scene,
    origin,
    siblings: () =>
      Object.entries(state._sources)
        .filter(([, { family, group }]) => group !== null && family === origin.source.family)
        .map(([source]) => originOf(state, { source })),
    frame,
    untaxed: lazy(() => frameOf({ ...scene, tax1: 0, tax2: 0 })),
    pins,
    against: rival ? { ...rival, ...frames.contrast(state, scene, rival.pin, mayBeFinal) } : null,
    theme,
    hover: null,
    progress: 1,
    seating: tools.seating,
    trail: tools.trail,
    ...settingsOf(state),
  };
}

/** The parts of a view that need no solve. */
export function settingsOf({
  delta1,
  delta2,
  alphas,
  rank,
  share,
  controls,
  tool,
  _source,
}: State) {
  return {
    deltas: [delta1, delta2] as const,
    alphas: [...alphas].sort((a, b) => a - b),
    rank: controls.includes("rank") && !(tool === "swap" && _source === "class") ? rank : null,
    share,
  };
}

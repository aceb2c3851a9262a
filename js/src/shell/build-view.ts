/** From the state and the frames to be had, everything that one drawing shows. */

import type { Tools } from "../controls/tools";
import { lazy, remembered } from "../engine/cloud";
import type { Frame } from "../engine/frame";
import { isSwapped, transposed } from "../engine/measures/compare";
import type { Frames } from "../results/frames";
import { yearsOf } from "../state/datasets";
import { isAlone, ofFirstAlone } from "../state/one-resource";
import { NO_POLICY, pair } from "../state/parameters";
import { datasetOf, isTaxed, isWhatIf, populationOf, sceneName, sceneOf } from "../state/scenes";
import { MOST_PINS, type Pin, type Scene, type State } from "../state/state";
import { isAsking } from "../tour/answers";
import type { Theme } from "../views/theme";
import { NOW, type View } from "../views/view";

/** Where only each resource alone is read from it, it keeps its ρ, and spares a drag a solve. */
export function beforeTax(state: State): Scene {
  const isDrawn = state.controls.includes("tax") || state.plots.includes("gains");
  const { rho } = isDrawn ? state : populationOf(state).observed;
  return { ...sceneOf(state), ...NO_POLICY, rho };
}

/** The user's pins, after that of the scene before tax while taxes are on offer. */
export function pinsOnShow(state: State): readonly Pin[] {
  if (!state.controls.includes("tax")) return state._pins;
  const before = { ...beforeTax(state), name: "Before tax", slot: MOST_PINS };
  return [before, ...state._pins];
}

export function yearsOnShow(state: State): string[] {
  return state.plots.includes("years") ? yearsOf(datasetOf(state)) : [];
}

/** The pin in `slot`, or else the newest. */
export function rivalOf(pins: readonly Pin[], slot: number | null): Pin | null {
  return pins.find((pin) => pin.slot === slot) ?? pins.at(-1) ?? null;
}

function labelOf(state: State, rival?: Pin): string {
  const [scene, named] = [sceneOf(state), state.tour[state.step - 1]?.name];
  if (named) return named;
  if (state.controls.includes("tax") && isTaxed(scene)) return "After tax";
  const year = yearsOf(datasetOf(state)).find((each) => each === scene.group);
  const tells = rival && rival.group !== year && !isWhatIf(populationOf(state), scene);
  return (tells && year) || NOW;
}

const turned = remembered(transposed);

interface Circumstances {
  frames: Frames;
  tools: Tools;
  theme: Theme;
  /** The slot of the pin to compare with. */
  against: number | null;
  boldAlpha: number | null;
  mayBeFinal: boolean;
}

export function viewOf(state: State, circumstances: Circumstances): View {
  const { frames, tools, theme, mayBeFinal } = circumstances;
  const scene = sceneOf(state);
  const population = populationOf(state, scene);
  const judged = (frame: Frame) => (isAlone(scene) ? ofFirstAlone(frame) : frame);
  const frameOf = (of: typeof scene) =>
    judged(mayBeFinal ? frames.best(state, of) : frames.preview(state, of));
  const frame = frameOf(scene);
  const offered = pinsOnShow(state);
  const pins = offered.flatMap((pin) => {
    const solved = frames.ifSolvable(state, pin);
    if (!solved) return [];
    const [pinned, own] = [judged(solved), populationOf(state, pin)];
    const swapped = isSwapped(population.names, own.names);
    const matched = swapped ? turned(pinned.measures) : pinned.measures;
    return { pin, population: own, frame: pinned, matched, colour: theme.pins[pin.slot] };
  });
  const rival = pins.find(({ pin }) => pin === rivalOf(offered, circumstances.against)) ?? null;
  tools.follow(state);
  return {
    name: sceneName(state),
    label: labelOf(state, rival?.pin),
    scene,
    population,
    siblings: () =>
      population.dataset.populations
        .filter(({ group }) => group !== null)
        .map(({ group }) => populationOf(state, { ...scene, group })),
    frame,
    untaxed: lazy(() => frameOf(beforeTax(state))),
    pins,
    against: rival && {
      ...rival,
      ...frames.contrast(state, scene, rival.pin, mayBeFinal),
      parts: mayBeFinal ? frames.parts(scene, rival.pin, pair(state, "delta")) : null,
    },
    years: yearsOnShow(state).map((group) => frames.year(state, group)),
    theme,
    boldAlpha: circumstances.boldAlpha,
    hidesIndex: isAsking(state) && !state.controls.includes("readout"),
    hover: null,
    progress: 1,
    swaps: tools.swaps,
    trail: tools.trail,
    ...settingsOf(state),
  };
}

/** The parts of a view that need no solve. */
export function settingsOf(state: State) {
  const { alphas, rank, share, controls, tool, _dataset } = state;
  return {
    deltas: pair(state, "delta"),
    alphas: [...alphas].sort((a, b) => a - b),
    rank: controls.includes("rank") && !(tool === "swap" && _dataset === "class") ? rank : null,
    share,
  };
}

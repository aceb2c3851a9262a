/**
 * One resource is solved as the first of two, with a second that all hold equally. This is where
 * that second is taken off the screen, while the traits keep their values for other data.
 */

import { remembered } from "../engine/cloud";
import type { Frame } from "../engine/frame";
import type { Names } from "./datasets";
import { type ControlName, PARAMETERS, type PlotName } from "./parameters";
import { datasetOf } from "./scenes";
import type { State } from "./state";

const NEED_TWO: ControlName[] = ["rho", "alpha", "rank", "views"];
const BECOME_QUEUE: PlotName[] = ["queue", "points", "gains", "pinned"];
const AT_REST = Object.fromEntries(
  PARAMETERS.filter(({ resource }) => resource !== 0).map((each) => [
    each.name,
    each.observed ? 0 : each.default,
  ]),
);

export function isAlone({ names }: { names: Names }): boolean {
  return names.length === 1;
}

/** The state that is drawn. Pins of another number of resources wait for data like theirs. */
export const asShown = remembered((state: State): State => {
  const alone = isAlone(datasetOf(state));
  const _pins = state._pins.filter((pin) => isAlone(pin) === alone);
  if (!alone) return _pins.length === state._pins.length ? state : { ...state, _pins };
  const controls = state.controls.filter((name) => !NEED_TWO.includes(name));
  const plots = state.plots.map((name) =>
    name === "years" ? name : BECOME_QUEUE.includes(name) ? "queue" : "lorenz",
  );
  return {
    ...{ ...state, ...AT_REST, delta2: state.delta1, share: null, tool: null, _pins },
    plots: [...new Set(plots)],
    // There is room for the tax now, unless an author has taken the sliders away.
    controls: controls.includes("sigma") ? [...controls, "tax"] : controls,
  };
});

/** With the ordinary S-Gini as its index. */
export const ofFirstAlone = remembered(
  (frame: Frame): Frame => ({
    ...frame,
    // Python's final result has no second.
    marginals: [frame.marginals[0], frame.marginals[0]],
    measures: { ...frame.measures, gini: ([delta]) => frame.marginals[0].gini(delta) },
  }),
);

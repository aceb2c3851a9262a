/** The state at each step of a tour. `panel/tour/route.py` has the same rules. */

import { remembered } from "../engine/cloud";
import { applied } from "../state/changes";
import { pick } from "../state/parameters";
import { GIVEN_BACK, type Settings, type State } from "../state/state";

/**
 * Each step builds on those before it, and never on what the reader did in them.
 * Step 0 is the panel as it was before the tour. An answer that was revealed stays so until then.
 */
export function atStep(state: State, number: number): State {
  const before = state._touring.before ?? pick(state, GIVEN_BACK);
  const { chosen = {} } = state._touring;
  let next = { ...state, ...before };
  const own = { source: next._dataset, group: next._group };
  state.tour.slice(0, number).forEach((step, k) => {
    const { name, title, text, task, question, explanation, ...rest } = step;
    const { choices, answer, within, reveal, ...settings } = rest;
    next = applied(next, resolved(settings, own));
    if (reveal && (k + 1 < number || number in chosen)) next = applied(next, resolved(reveal, own));
  });
  return { ...next, step: number, _touring: number ? { step: number, before, chosen } : {} };
}

const textOf = remembered((tour: object) => JSON.stringify(tour));

/** The name of the state's tour, or "" for a teacher's own. */
export function builtInName({ tour, _tours }: State): string {
  return Object.keys(_tours).find((name) => textOf(_tours[name]) === textOf(tour)) ?? "";
}

/** The panel outside any tour, with this built-in one in hand, or with its own for "". */
export function withTour(state: State, name: string): State {
  return { ...atStep(state, 0), tour: state._tours[name] ?? state.tour };
}

/** The source "data" is whatever the panel showed before the tour. */
function resolved<Own extends Settings>(given: Own, own: Settings): Own {
  const onOwn = given.source === "data" && { ...own, ...given, source: own.source };
  const settings = onOwn || { ...given };
  if (settings.pins) settings.pins = settings.pins.map((pin) => resolved(pin, own));
  return settings;
}

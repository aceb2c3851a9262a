/** The state at each step of a tour. `panel/tour/route.py` has the same rules. */

import { applied } from "../state/changes";
import type { Settings, State } from "../state/state";

/** The traits that a tour neither changes nor needs to give back. */
const LASTING = ["tour", "step", "_touring", "_sources", "_presets", "_start", "_format"];
const WORDS = ["name", "title", "text", "task", "question", "choices", "reveal"];

/**
 * Each step builds on those before it, and never on what the reader did in them.
 * Step 0 is the panel as it was before the tour.
 */
export function atStep(state: State, number: number, revealed = false): State {
  const before = state._touring.before ?? without(state, LASTING);
  let next = { ...state, ...before };
  const ownSource = next._source;
  state.tour.slice(0, number).forEach((step, k) => {
    next = applied(next, resolved(without(step, WORDS), ownSource));
    if (step.reveal && (revealed || k + 1 < number)) {
      next = applied(next, resolved(step.reveal, ownSource));
    }
  });
  return { ...next, step: number, _touring: number ? { step: number, before } : {} };
}

/** The source "data" is whatever the panel showed before the tour. */
function resolved<Own extends Settings>(given: Own, ownSource: string): Own {
  const settings = { ...given };
  if (settings.source === "data") settings.source = ownSource;
  if (settings.pins) settings.pins = settings.pins.map((pin) => resolved(pin, ownSource));
  return settings;
}

function without<T extends object>(record: T, names: string[]): Partial<T> {
  const entries = Object.entries(record).filter(([name]) => !names.includes(name));
  return Object.fromEntries(entries) as Partial<T>;
}

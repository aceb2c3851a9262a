/**
 * A page keeps the reader's step and answers through a reload. They stay in the tab, so that neither
 * a rehearsal nor the last user of a shared computer opens the questions for the next.
 */

import type { Context } from "../controls/context";
import type { State } from "../state/state";
import { atStep, builtInName, withTour } from "./route";

const FORMAT = 1;

/** Call it once the address has been followed. `start` is the state that the page was made with. */
export function keepProgress({ store, signal }: Context, start: State): void {
  // Frames of one deck share the storage, and their addresses tell them apart.
  const key = () => JSON.stringify([FORMAT, location.href, start.step, start.tour]);
  const keep = () => {
    const { step, _answers, _touring } = store.state;
    const progress = { tour: builtInName(store.state), step, chosen: _touring.chosen, _answers };
    if (start.tour.length)
      withStorage((storage) => storage.setItem(key(), JSON.stringify(progress)));
  };
  for (const type of ["pagehide", "visibilitychange"])
    window.addEventListener(type, keep, { signal });

  withStorage((storage) => {
    const kept = storage.getItem(key());
    if (!kept) return;
    const { tour, step, chosen = {}, _answers } = JSON.parse(kept);
    store.update({ _answers });
    if (cameByLink()) return;
    const moved = tour !== builtInName(store.state) || step !== store.state.step || step in chosen;
    const base = moved ? withTour(store.state, tour) : store.state;
    const resumed = { ...base, _touring: { ...base._touring, chosen } };
    store.update(moved ? atStep(resumed, step) : resumed);
  });
}

/** A frame cannot tell, since it is loaded anew whenever its deck is. */
function cameByLink(): boolean {
  const [visit] = performance.getEntriesByType("navigation") as PerformanceNavigationTiming[];
  return window.self === window.top && visit?.type === "navigate";
}

function withStorage(use: (storage: Storage) => void): void {
  try {
    use(sessionStorage);
  } catch {
    // A sandboxed frame has no storage, and starts afresh.
  }
}

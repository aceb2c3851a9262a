/** An exported page follows its address, and Copy link writes one. */

import type { Context } from "../controls/context";
import { button } from "../dom";
import { copied } from "../download/saving";
import { LOOKS } from "../host/appearance";
import { applied } from "../state/changes";
import type { State } from "../state/state";
import { keepProgress } from "../tour/progress";
import { atStep } from "../tour/route";
import { fromLink, toLink } from "./link";

/** Applies the address now and whenever it changes. Returns the button. */
export function followAddress(context: Context): HTMLElement {
  const { store, notice, signal } = context;
  const start = store.state;
  const follow = () => {
    // The reader's own people, pins and answers are in no address, and must outlive a change of it.
    const { people, labels, _names, _start, _pins, _answers } = atStep(store.state, 0);
    const first = atStep(start, 0);
    const _touring = { chosen: store.state.tour === start.tour ? store.state._touring.chosen : {} };
    let base: State = { ...first, people, labels, _names, _start, _pins, _answers, _touring };
    if (base._dataset === "class" && people !== first.people) base = applied(base, { people });
    if (start.step) base = atStep(base, start.step);
    const { state, ignored } = fromLink(store.state === start ? start : base, location.hash);
    store.update(state);
    notice.clearProblem();
    if (ignored.length) notice.problem(`In the address, ${ignored.slice(0, 6).join(" ")}`);
  };
  if (location.hash) follow();
  keepProgress(context, start);
  window.addEventListener("hashchange", follow, { signal });

  const copy = async () => {
    const { state } = store;
    // A table that was opened here is in no one else's page.
    const usual = { source: start._dataset, group: start._group };
    const shared = state._dataset in start._datasets ? state : applied(state, usual);
    const fragment = toLink(start, shared);
    const looks = location.hash.split(/[#&]/).filter((part) => part.split("=")[0] in LOOKS);
    const hash = [fragment, ...looks].filter(Boolean).join("&");
    const link = location.href.split("#")[0] + (hash && `#${hash}`);
    try {
      history.replaceState(null, "", link);
    } catch {
      // A sandboxed frame has no address to write to.
    }
    const done = (await copied(link)) ? "The link is copied." : `Copy this link: ${link}`;
    notice.tell([done, ...caveats(fromLink(start, fragment).state, store.state)].join(" "));
  };
  const help = "Copy an address that opens this page with these settings. It carries no data.";
  return button("Copy link", help, copy, { name: "link" });
}

function caveats(linked: State, shown: State): string[] {
  const differs = (name: keyof State) =>
    JSON.stringify(linked[name]) !== JSON.stringify(shown[name]);
  const changed = {
    people: shown._dataset === "class" && differs("people"),
    table: differs("_dataset"),
    pins: differs("_pins"),
  };
  const lost = Object.entries(changed).flatMap(([name, isLost]) => (isLost ? name : []));
  const said = lost.length ? [`It does not carry your ${lost.join(" or ")}.`] : [];
  if (location.protocol === "file:")
    said.push("For others to open it, put the page on the web first.");
  return said;
}

/** The keys of a presenter's clicker: they turn a tour's steps, or else the slides around the panel. */

import type { Context } from "../controls/context";

const TURNS: Record<string, number> = { ArrowRight: 1, ArrowLeft: -1, PageDown: 1, PageUp: -1 };
const USES_ARROWS = "input:not([type=checkbox]), select, textarea, [role=menu], .lp-sheet";

export function listenToClicker(context: Context, turn: (by: number) => void): void {
  const { root, store, signal } = context;
  const pressed = (event: KeyboardEvent) => {
    const { key, target, altKey, ctrlKey, metaKey, shiftKey } = event;
    const modified = altKey || ctrlKey || metaKey || shiftKey;
    if (!TURNS[key] || modified || event.defaultPrevented) return;
    const isArrow = key.startsWith("Arrow");
    if ((target as Element).closest(isArrow ? USES_ARROWS : ".lp-sheet")) return;
    if (store.state.step) {
      event.preventDefault();
      event.stopPropagation();
      // A button held a little too long must not run past an answer.
      if (!event.repeat) turn(TURNS[key]);
    } else if (!isArrow && target !== document.body) handToDeck(event, root);
  };
  root.addEventListener("keydown", pressed);
  // A page has nothing else for the keys to do, so there they work before any click.
  const unfocused = (event: KeyboardEvent) => {
    if (event.target === document.body && root.matches("[data-page], :fullscreen")) pressed(event);
  };
  window.addEventListener("keydown", unfocused, { signal });
}

/** Browsers give the page keys to a slider or a list that has the focus, and never to the deck. */
function handToDeck(event: KeyboardEvent, root: HTMLElement): void {
  const deck = root.closest(".reveal");
  if (!deck && window.self === window.top) return;
  const target = event.target as HTMLElement;
  if (target.matches("input, select")) event.preventDefault();
  target.blur();
  if (!deck) window.parent.focus();
  const outside = deck ?? window.frameElement;
  // A deck of another origin gets the later presses. If it is reveal.js, it takes this message.
  const message = JSON.stringify({ method: TURNS[event.key] > 0 ? "next" : "prev" });
  if (outside) outside.dispatchEvent(new KeyboardEvent("keydown", event));
  else window.parent.postMessage(message, "*");
}

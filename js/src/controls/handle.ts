/** An invisible button over something drawn, which a pointer or the arrow keys can move. */

import { element, explained, setAttribute } from "../dom";
import type { Pair } from "../engine/cloud";

const ARROWS: Record<string, Pair> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowDown: [0, -1],
  ArrowUp: [0, 1],
};

export interface Moves {
  drag(event: PointerEvent): void;
  /** By so many small steps to the right and up. */
  nudge(steps: Pair): void;
}

export function handle(className: string, help: string, moves: Moves): HTMLButtonElement {
  const node = element("button", {
    type: "button",
    class: `lp-handle ${className}`,
    ...explained(help),
  });
  node.addEventListener("pointerdown", (event) => node.setPointerCapture(event.pointerId));
  node.addEventListener("pointermove", (event) => {
    if (node.hasPointerCapture(event.pointerId)) moves.drag(event);
  });
  node.addEventListener("keydown", (event) => {
    const direction = ARROWS[event.key];
    if (!direction) return;
    event.preventDefault();
    const size = event.shiftKey ? 10 : 1;
    moves.nudge([size * direction[0], size * direction[1]]);
  });
  return node;
}

export function place(node: HTMLElement, [x, y]: Pair, label: string): void {
  node.style.transform = `translate(${x.toFixed(1)}px, ${y.toFixed(1)}px)`;
  setAttribute(node, "aria-label", label);
}

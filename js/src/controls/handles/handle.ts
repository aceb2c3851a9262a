/** An invisible button over something drawn, which a pointer or the arrow keys can move. */

import { element, setAttribute } from "../../dom";
import type { Pair } from "../../engine/cloud";
import type { Figure } from "../../views/figure";
import type { View } from "../../views/view";
import type { Context } from "../context";
import type { Tools } from "../tools";

const ARROWS: Record<string, Pair> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowDown: [0, -1],
  ArrowUp: [0, 1],
};

/** Adds handles to a figure, and returns the function that keeps them in place. */
export type Handles = (context: Context, figure: Figure, tools: Tools) => (view: View) => void;

export interface Moves {
  /** To a place in the plot's own units. */
  drag(to: Pair): void;
  /** By so many small steps to the right and up. */
  nudge(steps: Pair): void;
}

export function handle(figure: Figure, className: string, help: string, moves: Moves): HTMLElement {
  const attributes = { type: "button", class: `lp-handle ${className}`, help };
  const node = figure.surface.appendChild(element("button", attributes));
  node.addEventListener("pointerdown", (event) => node.setPointerCapture(event.pointerId));
  // Chromium would take a quick drag for a fling, and spend the next tap on stopping it.
  node.addEventListener("touchmove", (event) => event.preventDefault(), { passive: false });
  node.addEventListener("pointermove", (event) => {
    const to = node.hasPointerCapture(event.pointerId) && valueAt(figure, event);
    if (to) moves.drag(to);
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

/** Where a pointer is, in the plot's own units. */
function valueAt(figure: Figure, event: PointerEvent): Pair | null {
  const [x, y] = figure.positionOf(event);
  return figure.area && [figure.area.x.invert(x), figure.area.y.invert(y)];
}

/** A press of the mouse anywhere on the plot brings `node` there, and drags it on. */
export function jumpsToPress(figure: Figure, node: HTMLElement, set: (to: Pair) => void): void {
  figure.surface.addEventListener("pointerdown", (event) => {
    const to = valueAt(figure, event);
    const within = figure.area?.axes.every(
      ({ low, high }, j) => to && to[j] >= low && to[j] <= high,
    );
    // A finger on the plot scrolls the page; only on the handle does it drag.
    const elsewhere = event.target !== node && event.pointerType !== "touch" && event.button === 0;
    if (!elsewhere || node.hidden || !to || !within) return;
    set(to);
    node.setPointerCapture(event.pointerId);
  });
}

/** Picking two people of the class, who then change cells. */

import { button, setAttribute, show } from "../../dom";
import { rowName } from "../../views/names";
import { rankOfRow } from "../../views/swaps";
import { cellAt } from "../../views/tiles";
import type { View } from "../../views/view";
import { chip } from "../chips";
import { canSwap } from "../tools";
import { type Handles, place } from "./handle";

export const swapHandles: Handles = ({ store }, figure, tools) => {
  const nodes: HTMLElement[] = [];
  let shown: View;
  const toggle = chip(
    "Swap",
    "Give two people each other's cells, and see whether that fits their holdings better.",
    () => store.update({ tool: store.state.tool === "swap" ? null : "swap" }),
  );
  figure.heading.append(toggle);
  figure.surface.addEventListener("click", (event) => {
    const { area } = figure;
    if (!area || !shown.swaps || event.target !== figure.surface) return;
    const cell = cellAt?.(area, shown, figure.positionOf(event as PointerEvent));
    const { cellOfRow = [] } = shown.frame.partition;
    const row = shown.swaps.cellOwners.findIndex((owner) => cellOfRow[owner] === cell);
    if (row >= 0) tools.pick(row);
  });

  return (view) => {
    shown = view;
    const { area } = figure;
    const { swaps } = view;
    show(toggle, canSwap(store.state) && store.state.controls.includes("views"));
    setAttribute(toggle, "aria-pressed", swaps !== null);
    const count = (area && swaps?.cellOwners.length) || 0;
    while (nodes.length > count) nodes.pop()?.remove();
    for (let row = 0; area && row < count; row++) {
      nodes[row] ??= figure.surface.appendChild(
        button(null, "Pick two people to swap their cells.", () => tools.pick(row), {
          class: "lp-handle lp-seat",
        }),
      );
      const [r1, r2] = rankOfRow(view, row);
      place(nodes[row], [area.x(r1), area.y(r2)], `Swap ${rowName(view, row)}`);
      setAttribute(nodes[row], "aria-pressed", swaps?.picked === row);
    }
  };
};

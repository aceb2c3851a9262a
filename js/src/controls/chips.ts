/** A labelled row of buttons that each switch one entry of a list on or off. */

import { button, changeDetector, element, setAttribute } from "../dom";

export function chip(label: string, help: string, onClick: () => void): HTMLButtonElement {
  return button(label, help, onClick, { class: "lp-chip" });
}

export class Chips<T> {
  readonly element: HTMLElement;
  private readonly row = element("span.lp-chip-row.lp-flow");
  private readonly offerChanged = changeDetector();

  constructor(
    name: string,
    heading: string,
    private readonly onToggle: (value: T) => void,
  ) {
    const attributes = { class: "lp-chips lp-row", role: "group", "aria-label": name };
    this.element = element("div", attributes, element("b", heading), this.row);
  }

  update(offered: { value: T; label: string; help: string }[], chosen: readonly T[]): void {
    if (this.offerChanged(...offered.map(({ value }) => value))) {
      const buttons = offered.map(({ value, label, help }) =>
        chip(label, help, () => this.onToggle(value)),
      );
      this.row.replaceChildren(...buttons);
    }
    offered.forEach(({ value }, k) => {
      setAttribute(this.row.children[k], "aria-pressed", chosen.includes(value));
    });
  }
}

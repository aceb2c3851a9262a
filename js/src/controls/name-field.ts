/** A name that can be typed over where it stands. */

import { element, explained } from "../dom";

export class NameField {
  private readonly input: HTMLInputElement;
  readonly element: HTMLElement;
  private name = "";

  constructor(label: string, onRename: (name: string) => void) {
    const input = element("input", {
      "aria-label": label,
      size: 1,
      ...explained("Type to rename."),
    });
    this.input = input;
    this.element = element("span", { class: "lp-name" }, input);
    input.addEventListener("input", () => this.element.setAttribute("data-text", input.value));
    input.addEventListener("change", () => {
      const typed = input.value.trim();
      // The old name stands until the new one, which may be altered or refused, comes back.
      this.write();
      if (typed) onRename(typed);
    });
  }

  update(name: string, editable: boolean): void {
    if (this.input.readOnly === editable) this.input.readOnly = !editable;
    if (name === this.name) return;
    this.name = name;
    this.write();
  }

  private write(): void {
    this.element.dataset.text = this.input.value = this.name;
  }
}

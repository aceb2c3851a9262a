/** A name that can be typed over where it stands. */

import { element } from "../dom";

const HELP = "Type to rename.";

export class NameField {
  private readonly input = element("textarea", { rows: 1, spellcheck: "false", help: HELP });
  readonly element = element("span.lp-name", this.input);
  private name = "";

  constructor(label: string, onRename: (name: string) => void) {
    const { input } = this;
    input.setAttribute("aria-label", label);
    input.addEventListener("input", () => this.element.setAttribute("data-text", input.value));
    // A text area, so that a long name wraps. It is still one line of text.
    input.addEventListener("keydown", (event) => {
      if (event.key !== "Enter" || event.isComposing || event.shiftKey) return;
      event.preventDefault();
      input.dispatchEvent(new Event("change"));
    });
    input.addEventListener("change", () => {
      const typed = input.value.replace(/\s*\n\s*/g, " ").trim();
      // The old name stands until the new one, which may be altered or refused, comes back.
      this.write();
      if (typed && typed !== this.name) onRename(typed);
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

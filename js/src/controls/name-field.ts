/** A name that can be typed over where it stands. */

import { element } from "../dom";

export class NameField {
  private readonly input: HTMLTextAreaElement;
  readonly element: HTMLElement;
  private name = "";

  constructor(label: string, onRename: (name: string) => void) {
    const input = element("textarea", {
      "aria-label": label,
      rows: 1,
      spellcheck: "false",
      help: "Type to rename.",
    });
    this.input = input;
    this.element = element("span.lp-name", input);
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

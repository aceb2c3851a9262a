/** A card that opens under the toolbar for a task of several steps. */

import { button, element, iconButton, show } from "../dom";

export class Sheet {
  readonly element = element("section.lp-sheet", { tabindex: -1, hidden: true });
  private body = element("div");
  private onClose: (() => void) | null = null;
  private opener: Element | null = null;

  constructor(private readonly root: HTMLElement) {
    this.element.addEventListener("keydown", (event) => {
      if (event.key === "Escape" && !event.defaultPrevented) this.close();
    });
  }

  /** Ends whatever task was open. Returns the element to fill. */
  open(title: string, onClose: () => void = () => {}): HTMLElement {
    this.close();
    this.onClose = onClose;
    this.opener = this.root.querySelector(":focus");
    const help = "Close this, and leave the panel as it was.";
    const close = iconButton("close", "Close", help, () => this.close());
    this.body = element("div.lp-sheet-body.lp-column");
    const heading = element("div.lp-sheet-title.lp-row", element("b", title), close);
    this.element.setAttribute("aria-label", title);
    this.element.replaceChildren(heading, this.body);
    show(this.element, true);
    this.element.focus({ preventScroll: true });
    return this.body;
  }

  /** Fills the open sheet with a bar, and a button that ends the task. */
  showProgress(label: string): { bar: HTMLProgressElement; text: HTMLElement } {
    const text = element("p", { role: "status" }, label);
    const bar = element("progress", { "aria-label": label });
    const cancel = button("Cancel", "Stop, and leave the panel as it was.", () => this.close());
    this.fill(element("div.lp-actions.lp-flow", text, bar, cancel));
    return { bar, text };
  }

  fill(...parts: (HTMLElement | null)[]): void {
    if (this.body.matches(":focus-within")) this.element.focus({ preventScroll: true });
    this.body.replaceChildren(...parts.filter((part) => part !== null));
  }

  close(): void {
    const { onClose, opener } = this;
    this.onClose = this.opener = null;
    if (opener instanceof HTMLElement && this.element.matches(":focus-within")) opener.focus();
    show(this.element, false);
    this.element.replaceChildren();
    onClose?.();
  }
}

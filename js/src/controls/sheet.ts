/** A card that opens under the toolbar for a task of several steps. */

import { element, iconButton, show } from "../dom";

export class Sheet {
  readonly element = element("section", { class: "lp-sheet", tabindex: -1, hidden: true });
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
    const body = element("div", { class: "lp-sheet-body" });
    const heading = element("div", { class: "lp-sheet-title" }, element("b", {}, title), close);
    this.element.setAttribute("aria-label", title);
    this.element.replaceChildren(heading, body);
    show(this.element, true);
    this.element.focus({ preventScroll: true });
    return body;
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

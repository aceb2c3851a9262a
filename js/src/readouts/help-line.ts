/** The sentence of whichever control the pointer or the keyboard is on. */

import { element, setText } from "../dom";

export class HelpLine {
  private readonly text = element("span");
  readonly element = element("p.lp-help.lp-row.lp-muted", this.text);
  private pointedAt: string | null = null;
  private fallback = "";
  private urgent = false;

  constructor(root: HTMLElement) {
    const follow = (target: EventTarget | null) => {
      const described = target instanceof Element ? target.closest("[aria-description]") : null;
      this.pointedAt = described?.getAttribute("aria-description") ?? null;
      this.write();
    };
    root.addEventListener("pointerover", (event) => event.buttons || follow(event.target));
    root.addEventListener("focusin", (event) => follow(event.target));
    root.addEventListener("pointerleave", () => follow(null));
  }

  /** What to say when no control is pointed at, or even then if `urgent`. */
  update(fallback: string, urgent: boolean): void {
    [this.fallback, this.urgent] = [fallback, urgent];
    this.write();
  }

  private write(): void {
    setText(this.text, (this.urgent ? null : this.pointedAt) ?? this.fallback);
  }
}

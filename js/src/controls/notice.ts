/** A message that floats above the plots, so that it moves nothing and covers no data. */

import { button, element, iconButton } from "../dom";

export class Notice {
  readonly element = element("div.lp-notices", { role: "alert" });
  /** The data that a message is about when it appears. It goes when they do. */
  dataOnShow: () => string = () => "";
  private standing: string | null = null;
  private current: { node: HTMLElement; standing: boolean; data: string } | null = null;

  /** A problem that the user dismisses. */
  problem(message: string): void {
    this.put(message, "lp-problem", false);
  }

  /** A problem that lasts as long as its cause. Null ends it. */
  standingProblem(message: string | null): void {
    if (message === this.standing) return;
    this.standing = message;
    if (message) this.put(message, "lp-problem", true);
    else if (this.current?.standing) this.clear();
  }

  tell(message: string): void {
    this.put(message, "", false);
  }

  dropIfStale(): void {
    if (!this.current?.standing && this.current?.data !== this.dataOnShow()) this.clear();
  }

  offerUndo(message: string, undo: () => void): void {
    const action = button("Undo", "Put back what was there before.", () => {
      undo();
      this.clear();
    });
    this.put(message, "", false, action);
  }

  /** Leaves an offer to undo. */
  clearProblem(): void {
    if (this.current?.node.matches(".lp-problem")) this.clear();
  }

  private clear(): void {
    this.current?.node.remove();
    this.current = null;
  }

  private put(message: string, kind: string, standing: boolean, action: Node | null = null): void {
    const close = iconButton("close", "Dismiss", "Hide this message.", () => this.clear());
    const text = element("span", message);
    this.current = {
      node: element("div", { class: `lp-notice lp-row ${kind}` }, text, action, close),
      standing,
      data: this.dataOnShow(),
    };
    this.element.replaceChildren(this.current.node);
  }
}

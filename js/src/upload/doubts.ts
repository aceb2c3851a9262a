/** The line that tells what may be wrong with the table on show, with a button that settles it. */

import type { Context } from "../controls/context";
import {
  button,
  changeDetector,
  element,
  iconButton,
  messageOf,
  onLeaving,
  setAttribute,
  setText,
  show,
} from "../dom";
import { dataKey, populationOf } from "../state/scenes";
import type { State } from "../state/state";
import type { Doubt } from "./replies";

/** Asks the importer for the sheet of the table on show. */
export const REOPEN = "lp-reopen";

/** A button for each way to settle a doubt. */
export function doubtButtons(
  { action, remedy, others = [] }: Doubt,
  settle: (remedy: Doubt["remedy"], node: HTMLButtonElement) => void,
): HTMLButtonElement[] {
  return (action ? [[action, remedy] as const, ...others] : []).map(([text, remedy]) => {
    const help = "Settle this doubt. Your file or table stays as it is.";
    const node = button(text, help, () => settle(remedy, node));
    return node;
  });
}

export function doubtItem({ text }: Doubt, buttons: HTMLElement[]): HTMLElement {
  return element("li.lp-doubt.lp-row", element("span", text), ...buttons);
}

export class DoubtLine {
  readonly element = element("div.lp-doubt.lp-row.lp-doubt-line", {
    role: "group",
    "aria-label": "Doubts about the data",
    hidden: true,
  });
  private readonly dismissed = new Set<string>();
  private readonly changed = changeDetector();
  private readonly list = element("ul.lp-popup.lp-doubt-list");
  private readonly summary = button("", "Read every doubt in full.", () => this.toggle(), {
    class: "lp-quiet lp-doubt-text",
  });
  private doubts: Doubt[] = [];

  constructor(private readonly context: Context) {
    onLeaving(this.element, () => this.unfold(false));
    this.element.addEventListener("keydown", ({ key }) => key === "Escape" && this.unfold(false));
  }

  update(state: State): void {
    if (this.changed(dataKey(state))) this.fill(populationOf(state).doubts);
  }

  /** The first doubt is on the line. Its text unfolds all of them in full, over the plots. */
  private fill(all: Doubt[]): void {
    this.doubts = all.filter(({ text }) => !this.dismissed.has(text));
    const [first, second] = this.doubts;
    show(this.element, first !== undefined);
    this.unfold(false);
    this.element.replaceChildren();
    if (!first) return;
    setText(this.summary, second ? `${this.doubts.length} doubts. ${first.text}` : first.text);
    const help = "Keep the data as they are, and hide this doubt.";
    const close = iconButton("close", "Dismiss this doubt", help, () => {
      this.dismissed.add(first.text);
      this.fill(all);
      this.summary.focus({ preventScroll: true });
    });
    this.element.append(this.summary, ...this.actions(first).slice(0, 1), close, this.list);
  }

  private toggle(): void {
    this.summary.focus();
    this.unfold(this.list.hidden === true);
  }

  private unfold(open: boolean): void {
    const items = open ? this.doubts.map((doubt) => doubtItem(doubt, this.actions(doubt))) : [];
    this.list.replaceChildren(...items);
    show(this.list, open);
    setAttribute(this.summary, "aria-expanded", open);
  }

  private actions(doubt: Doubt): HTMLElement[] {
    const { python, store, notice } = this.context;
    if (!python) return [];
    return doubtButtons(doubt, async (remedy, node) => {
      if (!remedy) return void node.dispatchEvent(new Event(REOPEN, { bubbles: true }));
      node.disabled = true;
      notice.clearProblem();
      store.rest();
      await python
        .ask("settle", { dataset: store.state._dataset, group: store.state._group, remedy })
        .catch((error) => notice.problem(messageOf(error)));
      node.disabled = false;
    });
  }
}

/** The line that tells what may be wrong with the table on show, with a button that settles it. */

import type { Context } from "../controls/context";
import { button, changeDetector, element, iconButton, messageOf, show } from "../dom";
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

export class DoubtLine {
  readonly element = element("div", {
    class: "lp-doubt lp-doubt-line",
    role: "group",
    "aria-label": "Doubts about the data",
    hidden: true,
  });
  private readonly dismissed = new Set<string>();
  private readonly changed = changeDetector();

  constructor(private readonly context: Context) {}

  update(state: State): void {
    if (this.changed(dataKey(state))) this.fill(populationOf(state).doubts);
  }

  /** The first doubt is on the line. Its text unfolds all of them in full, over the plots. */
  private fill(all: Doubt[]): void {
    const doubts = all.filter(({ text }) => !this.dismissed.has(text));
    show(this.element, doubts.length > 0);
    const [first] = doubts;
    if (!first) {
      this.element.replaceChildren();
      return;
    }
    const items = doubts.map((doubt) =>
      element("li", { class: "lp-doubt" }, element("span", {}, doubt.text), ...this.actions(doubt)),
    );
    const list = element("ul", { class: "lp-popup lp-doubt-list", hidden: true });
    const unfold = (open: boolean) => {
      list.replaceChildren(...(open ? items : []));
      show(list, open);
      text.setAttribute("aria-expanded", String(open));
    };
    const label = doubts.length > 1 ? `${doubts.length} doubts. ${first.text}` : first.text;
    const text = button(
      label,
      "Read every doubt in full.",
      () => {
        text.focus();
        unfold(list.hidden === true);
      },
      {
        class: "lp-quiet lp-doubt-text",
        "aria-expanded": "false",
      },
    );
    const dismiss = () => {
      this.dismissed.add(first.text);
      this.fill(all);
      this.element.querySelector("button")?.focus({ preventScroll: true });
    };
    const help = "Keep the data as they are, and hide this doubt.";
    const close = iconButton("close", "Dismiss this doubt", help, dismiss);
    this.element.onkeydown = ({ key }) => void (key === "Escape" && unfold(false));
    // Safari gives a clicked button no focus, so a click in the list must not take it away.
    list.onmousedown = (event) => event.preventDefault();
    const leave = ({ relatedTarget }: FocusEvent) => {
      if (!this.element.contains(relatedTarget as Node | null)) unfold(false);
    };
    const parts = [text, this.actions(first)[0], close, list];
    for (const part of parts) part?.addEventListener("focusout", leave);
    this.element.replaceChildren(...parts.filter((part) => part !== undefined));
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

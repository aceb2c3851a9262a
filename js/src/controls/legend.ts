/** The pins, their S-Ginis, and how the current allocation compares with one of them. */

import {
  button,
  changeDetector,
  element,
  explained,
  icon,
  setAttribute,
  setText,
  show,
  steady,
} from "../dom";
import { index } from "../format";
import { removePin, renamePin } from "../state/changes";
import type { State } from "../state/state";
import { verdict } from "../views/verdict";
import type { Pinned, View } from "../views/view";
import type { Context } from "./context";

const SOMEWHERE = [
  [0.0088, 0.0088],
  [0.0088, 0.0088],
] as const;

export class Legend {
  /** The slot of the pin to compare with; the newest if there is none such. */
  against: number | null = null;
  private readonly ownValue = element("b");
  private readonly own = element(
    "li",
    { class: "lp-pin" },
    element("span", { class: "lp-swatch lp-current" }),
    "Current",
    this.ownValue,
  );
  private readonly list = element("ul", { "aria-label": "Pinned allocations" });
  private readonly verdict = element("span");
  private readonly sentence = steady("lp-verdict", "", this.verdict);
  readonly element = element("div", { class: "lp-legend" }, this.list, this.sentence);
  private entries: ReturnType<Legend["entry"]>[] = [];
  private readonly pinsChanged = changeDetector();

  constructor(
    private readonly context: Context,
    private readonly redraw: () => void,
  ) {}

  update({ controls }: State, { pins, frame, deltas, against, origin }: View): void {
    show(this.element, pins.length > 0);
    const editable = controls.includes("pins");
    if (this.pinsChanged(editable, ...pins.flatMap(({ pin, colour }) => [pin.slot, colour]))) {
      const hadFocus = this.list.matches(":focus-within");
      this.entries = pins.map((pinned) => this.entry(pinned, editable));
      this.list.replaceChildren(this.own, ...this.entries.map(({ item }) => item));
      if (hadFocus) (this.entries[0]?.choose ?? this.context.root).focus();
    }
    if (!against) return;
    setText(this.ownValue, index(frame.measures.gini(deltas)));
    pins.forEach(({ pin, frame }, k) => {
      const { choose, name, sizer, value } = this.entries[k];
      setAttribute(choose, "aria-pressed", pin === against.pin);
      setAttribute(choose, "aria-label", `Compare with ${pin.name}`);
      if (sizer.dataset.text !== pin.name && !name.matches(":focus")) {
        sizer.dataset.text = name.value = pin.name;
      }
      setText(value, index(frame.measures.gini(deltas)));
    });
    const worst = { tolerance: 0.005, ranks: SOMEWHERE, shares: SOMEWHERE };
    const { names } = against.origin.source;
    const caution =
      String(names) === String(origin.source.names)
        ? ""
        : ` That pin is of ${names.join(" and ")}.`;
    setAttribute(this.sentence, "data-longest", verdict(worst, against.pin.name, false) + caution);
    setText(this.verdict, verdict(against.comparison, against.pin.name, against.final) + caution);
  }

  private entry({ pin: { slot }, colour }: Pinned, editable: boolean) {
    const { store, rest } = this.context;
    const swatch = element("span", { class: "lp-swatch" });
    swatch.style.background = colour;
    const compare = () => {
      this.against = slot;
      rest.moved();
      this.redraw();
    };
    const choose = button(swatch, "Compare the current allocation with this pin.", compare, {
      class: "lp-quiet",
    });
    const name = element("input", {
      "aria-label": "Name of the pin",
      size: 1,
      readonly: !editable,
      ...explained(editable ? "Type to rename this pin." : "A pinned allocation."),
    });
    const sizer = element("span", { class: "lp-pin-name" }, name);
    name.addEventListener("input", () => sizer.setAttribute("data-text", name.value));
    name.addEventListener("change", () => {
      if (name.value.trim()) store.update(renamePin(store.state, slot, name.value.trim()));
    });
    name.addEventListener("blur", this.redraw);
    const value = element("b");
    const unpin = () => store.update(removePin(store.state, slot));
    const remove = button(icon("close"), "Remove this pin.", unpin, {
      class: "lp-quiet",
      "aria-label": "Unpin",
    });
    const item = element("li", { class: "lp-pin" }, choose, sizer, value, editable ? remove : null);
    return { item, choose, name, sizer, value };
  }
}

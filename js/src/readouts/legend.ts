/** The pins, their S-Ginis, and how the current allocation compares with one of them. */

import type { Context } from "../controls/context";
import { NameField } from "../controls/name-field";
import {
  button,
  changeDetector,
  confined,
  element,
  iconButton,
  setAttribute,
  setText,
  show,
  steady,
  swatch,
} from "../dom";
import type { Measures } from "../engine/frame";
import { index } from "../format";
import { removePin, renamePin } from "../state/changes";
import { isAlone } from "../state/one-resource";
import { isTaxed } from "../state/scenes";
import { MOST_PINS, type State } from "../state/state";
import { isStretched, zoomOf } from "../views/plots/curves";
import type { Pinned, View } from "../views/view";
import { type Crossing, crossingOf } from "./crossing";
import { indexName } from "./readout";
import { curvesCross, headline, headlineOfOne, reasons } from "./verdict";

const PENDING = "The verdict follows when you pause.";

export class Legend {
  /** The slot of the pin to compare with; the newest if there is none such. */
  against: number | null = null;
  /** The level that the reader asked to see, which is then the bold one. */
  boldAlpha: number | null = null;
  private readonly ownName = element("span");
  private readonly ownValue = element("b");
  private readonly own = element(
    "li.lp-pin.lp-row",
    swatch("lp-swatch", "var(--lp-ink)"),
    this.ownName,
    confined(this.ownValue),
  );
  private readonly list = element("ul", { role: "list", "aria-label": "Pinned allocations" });
  private readonly heading = element("span.lp-heading.lp-muted");
  private readonly sentence = steady();
  private readonly reasons = [0, 1, 2].map(() => element("p"));
  private readonly offer = button(
    "",
    "Draw the curves of a level at which they cross, from close up if need be, or go back.",
    () => this.drawCrossing(),
    { name: "crossing", class: "lp-chip", hidden: true },
  );
  private zoomed = false;
  private crossing: Crossing | null = null;
  private readonly crossingChanged = changeDetector();
  private entries: ReturnType<Legend["entry"]>[] = [];
  private readonly pinsChanged = changeDetector();
  private readonly why = element(
    "details",
    element("summary", { help: "The two orders behind this verdict." }, "Why?"),
    element("div", ...this.reasons),
  );
  private readonly verdict = element("div.lp-verdict.lp-flow", this.sentence, this.offer, this.why);
  readonly element = element(
    "div.lp-legend.lp-flow",
    this.heading,
    this.list,
    this.verdict,
    this.below,
  );

  /** `below` stands under the verdict. */
  constructor(
    private readonly context: Context,
    private readonly redraw: () => void,
    private readonly below: HTMLElement,
  ) {}

  update({ controls, plots, step }: State, view: View): void {
    const { pins, frame, deltas, against, population, label } = view;
    const editable = controls.includes("pins");
    // An author who hides the numbers and the curves is asking the reader to guess.
    const told = editable || controls.includes("readout") || plots.includes("curves");
    show(this.element, pins.length > 0 && told);
    // A step of a tour gives its own verdict, unless it hands the pins to the reader.
    show(this.verdict, (editable || !step) && !view.hidesIndex);
    setText(this.heading, indexName(deltas));
    if (this.pinsChanged(editable, ...pins.flatMap(({ pin, colour }) => [pin.slot, colour]))) {
      const hadFocus = this.list.matches(":focus-within");
      this.entries = pins.map((pinned) =>
        this.entry(pinned, editable && pinned.pin.slot < MOST_PINS),
      );
      this.list.replaceChildren(this.own, ...this.entries.map(({ item }) => item));
      if (hadFocus) (this.entries[0]?.choose ?? this.context.root).focus();
    }
    if (!against) {
      this.boldAlpha = null;
      return;
    }
    setText(this.ownName, label);
    const indexOf = (measures: Measures) => (view.hidesIndex ? "?" : index(measures.gini(deltas)));
    setText(this.ownValue, indexOf(frame.measures));
    pins.forEach(({ pin, matched }, k) => {
      const { choose, name, value } = this.entries[k];
      setAttribute(choose, "aria-pressed", pin.slot === against.pin.slot);
      setAttribute(choose, "aria-label", `Compare with ${pin.name}`);
      name.update(pin.name, editable && pin.slot < MOST_PINS);
      setText(value, indexOf(matched));
    });
    const { names } = against.population;
    const alike = String(names.toSorted()) === String(population.names.toSorted());
    const caution = alike ? "" : ` That pin is of ${names.join(" and ")}.`;
    const { name } = against.pin;
    const { final, comparison } = against;
    const alone = isAlone(population);
    show(this.why, !alone);
    const longest = `“${name.padEnd(16, " n")}” looks more equal, going by the α-curves.`;
    const crosses = !alone && comparison && curvesCross(comparison) && !this.context.rest.held;
    if (this.crossingChanged(crosses && comparison, String(view.alphas))) {
      this.crossing = crosses ? crossingOf(against.measures, view.alphas, isStretched(view)) : null;
    }
    const { alpha, drawn = true } = this.crossing ?? {};
    this.zoomed = zoomOf(view) !== null;
    show(this.offer, this.zoomed || !drawn);
    setText(this.offer, this.zoomed ? "Zoom out" : `Draw α = ${alpha}`);
    const words = alone ? headlineOfOne : headline;
    const verdict = comparison ? words(comparison, label, name, final, alpha) : PENDING;
    const isUntaxed = against.pin.slot === MOST_PINS && !isTaxed(view.scene);
    setAttribute(this.element, "data-untaxed", isUntaxed && pins.length === 1);
    this.sentence.say(isUntaxed ? "No tax is raised yet." : verdict + caution, longest + caution);
    const why = comparison ? reasons(comparison, name, final) : [];
    for (const [k, line] of this.reasons.entries()) setText(line, why[k] ?? "");
  }

  private drawCrossing(): void {
    const { store, root } = this.context;
    const { alphas, plots } = store.state;
    this.boldAlpha = this.zoomed ? null : (this.crossing?.alpha ?? null);
    // The button may be about to go, which would drop the focus.
    root.focus({ preventScroll: true });
    this.redraw();
    if (this.boldAlpha === null) return;
    store.update({
      alphas: [...new Set([...alphas, this.boldAlpha])].sort((a, b) => a - b),
      plots: plots.includes("curves") ? plots : [...plots, "curves"],
    });
  }

  private entry({ pin: { slot }, colour }: Pinned, editable: boolean) {
    const { store, rest } = this.context;
    const line = swatch("lp-swatch", colour);
    const compare = () => {
      this.against = slot;
      rest.moved();
      this.redraw();
    };
    const choose = button(line, "Compare with this pin.", compare, { class: "lp-quiet" });
    const name = new NameField("Name of the pin", (typed) =>
      store.update(renamePin(store.state, slot, typed)),
    );
    const value = element("b");
    const unpin = () => store.update(removePin(store.state, slot));
    const remove = iconButton("close", "Unpin", "Remove this pin.", unpin);
    const item = element("li.lp-pin.lp-row", choose, name, confined(value));
    if (editable) item.append(remove);
    return { item, choose, name, value };
  }
}

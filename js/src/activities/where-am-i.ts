/** The reader's own place among the people on show. What they type is kept here and nowhere else. */

import { button, changeDetector, element, setAttribute, setText, show, steady } from "../dom";
import { both, type Pair } from "../engine/cloud";
import { fractionBelow } from "../engine/measures/marginal";
import { rankOf } from "../engine/measures/rank";
import { fixed, point } from "../format";
import { taxesOf } from "../state/scenes";
import type { State } from "../state/state";
import type { View } from "../views/view";
import { amountOf } from "./amounts";

const WHY =
  "A rank is not a pair of percentiles: it sets you among people like you, so more of one resource can lower your rank in the other.";
const PROMPT = "Type two amounts. They stay in this browser.";
const MULTIPLES: Record<string, number> = { k: 1e3, m: 1e6, b: 1e9 };

/** With k, M or B, as the axes have them. */
function typedAmount(text: string): number | null {
  const [, digits, letter = ""] = /^(.*?)(?:(?<=\d) ?([kmb]))?$/is.exec(text.trim()) ?? [];
  const value = amountOf(digits);
  return value && value * (MULTIPLES[letter.toLowerCase()] ?? 1);
}

function sentence(names: readonly string[], percentiles: Pair<string>, rank: Pair): string {
  return `You are at percentile ${percentiles[0]} in ${names[0]} and ${percentiles[1]} in ${names[1]}, and the dots near you put your rank at roughly ${point(rank)}. ${WHY}`;
}

export class WhereAmI {
  readonly button: HTMLButtonElement;
  private readonly labels = both((j) => element(`span.lp-resource${j + 1}`));
  // Browsers would otherwise remember the amounts, or send them to a spelling service.
  private readonly fields = both(() =>
    element("input", { type: "text", size: 9, autocomplete: "off", spellcheck: "false" }),
  );
  private readonly sentence = steady();
  readonly element = element(
    "div.lp-you.lp-flow",
    { role: "group", "aria-label": "Your place" },
    ...both((j) => element("label", this.labels[j], this.fields[j])),
    this.sentence,
  );
  private readonly dataChanged = changeDetector();
  private open = false;
  private rank: Pair = [0, 0];

  constructor(redraw: () => void) {
    const toggle = () => {
      this.open = !this.open;
      show(this.element, this.open);
      this.fields[0].focus({ preventScroll: true });
      this.element.scrollIntoView({ block: "nearest" });
      redraw();
    };
    const help = "Type two amounts, and see your place. They stay in this browser.";
    this.button = button("Where am I?", help, toggle, { name: "where", class: "lp-plain" });
    this.element.addEventListener("input", redraw);
    this.sentence.element.role = "status";
  }

  /** The view with the reader in it, which no export may see. */
  placed({ controls, step }: State, view: View): View {
    const { names, points, means, dataset } = view.population;
    const offered = points !== null && names.length === 2 && controls.includes("readout") && !step;
    // Amounts of other resources would be in the wrong units.
    if (this.dataChanged(dataset.id)) for (const field of this.fields) field.value = "";
    show(this.button, offered);
    setAttribute(this.button, "aria-expanded", this.open);
    show(this.element, offered && this.open);
    if (!offered || !this.open) return view;
    const [first, second] = this.fields.map(({ value }) => typedAmount(value));
    const wrong = this.fields.find(({ value }) => value.trim() && typedAmount(value) === null);
    for (const [j, field] of this.fields.entries()) {
      setText(this.labels[j], `Your ${names[j]}${taxesOf(view.scene)[j].rate ? " after tax" : ""}`);
      setAttribute(field, "aria-invalid", field === wrong);
    }
    const say = (text: string) =>
      this.sentence.say(text, sentence(names, ["88.8", "88.8"], [0.888, 0.888]));
    if (first === null || second === null) {
      say(wrong ? "Type an amount in digits, such as 45,000 or 1.5M." : PROMPT);
      return view;
    }
    const { partition, marginals, coarse } = view.frame;
    const relative = [first / means[0], second / means[1]] as const;
    this.rank = rankOf(partition, relative) ?? this.rank;
    const percentiles = both((j) => {
      const below = 100 * fractionBelow(marginals[j].lorenz(), relative[j]);
      return fixed(below, below > 99 && below < 100 ? 1 : 0);
    });
    if (!coarse) say(sentence(names, percentiles, this.rank));
    return { ...view, you: { holdings: [first, second], rank: this.rank } };
  }
}

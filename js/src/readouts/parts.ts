/** Why the S-Gini differs from the pin's: three parts, as bars and as a sentence. */

import { element, setAttribute, setText, show, steady } from "../dom";
import { addingUpTo } from "../engine/measures/decomposition";
import { fixed } from "../format";
import { isAlone } from "../state/one-resource";
import { MOST_PINS, type Pin, type State } from "../state/state";
import type { View } from "../views/view";
import { indexName } from "./readout";

const HELP =
  "What each resource's own distribution, and who has both, would change, averaged over the orders of changing them. The parts carry no standard errors.";
const PENDING = "Why it changed follows soon after you pause.";

const size = (change: number) => fixed(Math.abs(change), 3);
const isNil = (change: number) => !Number(size(change));

function sentence(index: string, names: string[], total: number, parts: number[]): string {
  const said = (change: number) =>
    isNil(change) ? "nothing" : `${change > 0 ? "up" : "down"} ${size(change)}`;
  const [first, second, third] = parts.map((part, k) => `${said(part)} from ${names[k]}`);
  const whole = isNil(total) ? "the same" : said(total);
  return `Since the pin, the ${index} is ${whole}: ${first}, ${second} and ${third}.`;
}

/** Not against the scene before tax, nor in a step that offers neither the pins nor the years. */
export function showsParts({ controls, plots, step }: State, pin?: Pin | null): boolean {
  const told =
    controls.includes("readout") && (!step || controls.includes("pins") || plots.includes("years"));
  return Boolean(told && pin && pin.slot < MOST_PINS && !isAlone(pin));
}

export class Parts {
  private readonly rows = [1, 2, 3].map((k) => ({
    name: element(`span.lp-resource${k}`),
    bar: element(`i.lp-resource${k}`),
    value: element("output", { name: "part", "aria-live": "off" }),
  }));
  private readonly sentence = steady();
  readonly element = element(
    "div.lp-parts.lp-flow",
    { role: "group", "aria-label": "Why it changed", help: HELP },
    ...this.rows.map(({ name, bar, value }) =>
      element("div.lp-part.lp-row", name, element("span.lp-part-track", bar), value),
    ),
    this.sentence,
  );

  update(state: State, { against, frame, deltas, population }: View): void {
    const names = [...population.names, "dependence"];
    show(this.element, showsParts(state, against?.pin));
    if (!against || this.element.hidden) return;
    const index = indexName(deltas);
    // Nothing is worked out during a drag.
    const total = against.parts ? frame.measures.gini(deltas) - against.matched.gini(deltas) : 0;
    const parts = against.parts && addingUpTo(total, against.parts);
    const longest = Math.max(...(parts ?? []).map(Math.abs), 0.002);
    this.rows.forEach(({ name, bar, value }, k) => {
      const part = parts?.[k] ?? 0;
      setText(name, names[k]);
      setAttribute(value, "aria-label", `Part of ${names[k]}`);
      setText(value, parts ? `${isNil(part) ? "" : part > 0 ? "+" : "−"}${size(part)}` : "");
      setAttribute(bar, "style", `scale: ${(part / longest).toFixed(3)} 1`);
    });
    const text = parts ? sentence(index, names, total, parts) : PENDING;
    this.sentence.say(text, sentence(index, names, -8, [-8, -8, -8]));
  }
}

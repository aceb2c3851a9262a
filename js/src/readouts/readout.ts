/** The index, its two marginals, and the sentence for the rank. */

import type { Context } from "../controls/context";
import { NameField } from "../controls/name-field";
import { element, explained, setAttribute, setText, show, steady } from "../dom";
import { both, type Pair } from "../engine/cloud";
import { index, percent, point } from "../format";
import { applied } from "../state/changes";
import type { View } from "../views/view";

export interface Status {
  label: string;
  help: string;
}

const INDEX_HELP =
  "Inequality in both resources at once, which is 0 under equality. It is called the Gini at δ = 2, and the S-Gini at any δ.";

export function indexName(deltas: Pair): string {
  return deltas.every((delta) => delta === 2) ? "Gini" : "S-Gini";
}

export class Readout {
  readonly element: HTMLElement;
  private readonly title = element("span", { class: "lp-index-name" });
  private readonly value = element("output", { name: "s-gini", "aria-label": "S-Gini" });
  private readonly status = element("span", { class: "lp-status" });
  private readonly alone = both(() => element("b"));
  private readonly eachAlone = element("p", {
    class: "lp-alone",
    ...explained("The index of each resource by itself, which ρ does not change."),
  });
  private readonly fields;
  private readonly ranked = element("span");
  private readonly shares = both((j) => element("b", { class: `lp-resource${j + 1}` }));
  private readonly names = both(() => element("span"));
  private readonly sentence = steady(
    "lp-sentence",
    "",
    element(
      "span",
      {
        class: "lp-fixed",
        ...explained(
          "This is L(r), the Lorenz map at the corner r. Under equality all three percentages agree.",
        ),
      },
      ...[this.ranked, this.shares[0], " of ", this.names[0]],
      ...[" and ", this.shares[1], " of ", this.names[1], "."],
    ),
  );

  /** `beside` stands right after the index. */
  constructor(
    private readonly context: Context,
    beside: HTMLElement,
  ) {
    this.fields = both(
      (j) => new NameField(`Name of resource ${j + 1}`, (name) => this.rename(j, name)),
    );
    const alone = both((j) =>
      element(
        "span",
        { class: `lp-resource${j + 1}` },
        this.fields[j].element,
        element("span", { class: "lp-alone-word" }, "alone"),
        this.alone[j],
      ),
    );
    this.eachAlone.append(...alone);
    const headline = element("span", explained(INDEX_HELP), this.title, this.value);
    this.element = element(
      "div",
      { class: "lp-readout" },
      element(
        "div",
        { class: "lp-headline" },
        element("div", { class: "lp-index" }, headline, beside, this.status),
        this.eachAlone,
      ),
      this.sentence,
    );
  }

  update({ frame, deltas, rank, population }: View, status: Status): void {
    const { names } = population;
    // Screen readers wait for the final value rather than reciting a drag.
    setAttribute(this.value, "aria-live", frame.final ? "polite" : "off");
    setText(this.title, `${indexName(deltas)} of both`);
    setText(this.value, index(frame.measures.gini(deltas)));
    setText(this.status, status.label);
    setAttribute(this.status, "aria-description", status.help);
    setAttribute(this.eachAlone, "data-long", names.join("").length > 16);
    both((j) => {
      this.fields[j].update(names[j], this.context.store.state.controls.includes("data"));
      setText(this.alone[j], index(frame.marginals[j].gini(deltas[j])));
    });
    show(this.sentence, rank !== null);
    if (!rank) return;
    const longest = `The 88.8% ranked below (0.88, 0.88) hold 0.088% of ${names[0]} and 0.088% of ${names[1]}.`;
    setAttribute(this.sentence, "data-longest", longest);
    const shares = frame.measures.sharesAt(rank);
    setText(this.ranked, `The ${percent(rank[0] * rank[1])} ranked below ${point(rank)} hold `);
    both((j) => {
      setText(this.shares[j], percent(shares[j]));
      setText(this.names[j], names[j]);
    });
  }

  private rename(resource: 0 | 1, name: string): void {
    const { store } = this.context;
    const names = both((j) =>
      j === resource ? name : (this.fields[j].element.dataset.text ?? ""),
    );
    store.update(applied(store.state, { names }));
  }
}

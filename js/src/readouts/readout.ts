/** The index of both resources, and of each alone. */

import type { Context } from "../controls/context";
import { NameField } from "../controls/name-field";
import { confined, element, setAttribute, setText, show } from "../dom";
import { both, type Pair } from "../engine/cloud";
import { index } from "../format";
import { applied } from "../state/changes";
import { isAlone } from "../state/one-resource";
import type { View } from "../views/view";

export interface Status {
  label: string;
  help: string;
}

const INDEX_HELP =
  "Inequality in one number, which is 0 under equality. It is called the Gini at δ = 2, and the S-Gini at any δ.";

export function indexName(deltas: Pair): string {
  return deltas.every((delta) => delta === 2) ? "Gini" : "S-Gini";
}

export class Readout {
  readonly element: HTMLElement;
  private readonly title = element("span.lp-index-name");
  private readonly value = element("output", { name: "s-gini", "aria-label": "S-Gini" });
  private readonly status = element("span.lp-status.lp-row.lp-muted");
  private readonly alone = both(() => element("b"));
  private readonly eachAlone = element("div.lp-alone", {
    help: "The index of each resource by itself, which ρ does not change.",
  });
  private readonly fields = both(
    (j) => new NameField(`Name of resource ${j + 1}`, (name) => this.rename(j, name)),
  );

  /** `beside` stands right after the index. */
  constructor(
    private readonly context: Context,
    beside: HTMLElement,
  ) {
    const alone = both((j) =>
      element(`span.lp-resource${j + 1}`, this.fields[j], confined(this.alone[j])),
    );
    this.eachAlone.append(element("span.lp-muted", "each alone"), ...alone);
    const index = element("div.lp-index", this.title, this.value, beside, this.status);
    for (const part of [this.title, this.value]) setAttribute(part, "help", INDEX_HELP);
    this.element = element("div.lp-readout.lp-flow", confined(index), this.eachAlone);
  }

  update({ frame, deltas, population }: View, status: Status): void {
    const { names } = population;
    // Screen readers wait for the final value rather than reciting a drag.
    setAttribute(this.value, "aria-live", frame.final ? "polite" : "off");
    setText(this.title, indexName(deltas) + (isAlone(population) ? "" : " of both"));
    setText(this.value, index(frame.measures.gini(deltas)));
    setText(this.status, status.label);
    setAttribute(this.status, "help", status.help);
    show(this.eachAlone, !isAlone(population));
    names.forEach((_, j) => {
      this.fields[j].update(names[j], this.context.store.state.controls.includes("data"));
      setText(this.alone[j], index(frame.marginals[j].gini(deltas[j])));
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

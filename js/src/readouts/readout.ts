/** The index of both resources, and of each alone. */

import type { Context } from "../controls/context";
import { NameField } from "../controls/name-field";
import { confined, element, setAttribute, setText, show } from "../dom";
import { both, type Pair } from "../engine/cloud";
import { index } from "../format";
import { applied } from "../state/changes";
import { isAlone } from "../state/one-resource";
import { populationOf } from "../state/scenes";
import type { View } from "../views/view";

export interface Status {
  label: string;
  help: string;
}

const INDEX_HELP =
  "Inequality in one number, which is 0 under equality. It is called the Gini at δ = 2, and the S-Gini at any δ.";
const ALONE_HELP = "The index of each resource by itself, which ρ does not change.";

export function indexName(deltas: Pair): string {
  return deltas.every((delta) => delta === 2) ? "Gini" : "S-Gini";
}

export class Readout {
  readonly element: HTMLElement;
  private readonly title = element("span.lp-index-name");
  private readonly value = element("output", { name: "s-gini", "aria-label": "S-Gini" });
  private readonly status = element("span.lp-status.lp-row.lp-muted");
  private readonly alone = both(() => element("b", { help: ALONE_HELP }));
  private readonly eachAlone = element("span.lp-muted", "each alone", { help: ALONE_HELP });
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
    const resources = element("div.lp-alone", this.eachAlone, ...alone);
    const index = element("div.lp-index", this.title, this.value, beside, this.status);
    for (const part of [this.title, this.value]) setAttribute(part, "help", INDEX_HELP);
    this.element = element("div.lp-readout.lp-flow", confined(index), resources);
  }

  update({ frame, deltas, population }: View, status: Status): void {
    const { names } = population;
    // Screen readers wait for the final value rather than reciting a drag.
    setAttribute(this.value, "aria-live", frame.final ? "polite" : "off");
    setText(this.title, indexName(deltas) + (isAlone(population) ? "" : " of both"));
    setText(this.value, index(frame.measures.gini(deltas)));
    setText(this.status, status.label);
    setAttribute(this.status, "help", status.help);
    // Of a single resource only the name is left, to be typed over.
    for (const part of [this.eachAlone, ...this.alone, this.fields[1].element])
      show(part, !isAlone(population));
    names.forEach((_, j) => {
      this.fields[j].update(names[j], this.context.store.state.controls.includes("data"));
      setText(this.alone[j], index(frame.marginals[j].gini(deltas[j])));
    });
  }

  private rename(resource: 0 | 1, name: string): void {
    const { store } = this.context;
    const names = populationOf(store.state).names.with(resource, name);
    store.update(applied(store.state, { names }));
  }
}

/** What the colours of the dots and the cells mean. */

import { element, setText, show, swatch } from "../dom";
import type { State } from "../state/state";
import type { View } from "../views/view";

const HELP =
  "A dot and its cell share a colour, mixed from the person's standing in each resource.";
const COLOURED = ["points", "cells", "pinned", "gains"];

export class ColourKey {
  private readonly labels = [0, 1, 2, 3].map(() => element("span"));
  readonly element = element(
    "div.lp-colours.lp-flow.lp-muted",
    { help: HELP },
    ...this.labels.map((label, k) =>
      element("span.lp-row", swatch("lp-key", `var(--lp-corner${k + 1})`), label),
    ),
  );

  update({ plots, step }: State, { population: { dataset, names } }: View): void {
    // A step on real data needs the room for their account.
    const hasRoom = !(step && dataset.kind === "data");
    show(this.element, hasRoom && plots.some((name) => COLOURED.includes(name)));
    const texts = ["low in both", ...names.map((name) => `high ${name}`), "high in both"];
    for (const [k, text] of texts.entries()) setText(this.labels[k], text);
  }
}

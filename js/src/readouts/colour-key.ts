/** What the colours of the dots and the cells mean. */

import { element, explained, setText, show, swatch } from "../dom";
import type { State } from "../state/state";
import type { View } from "../views/view";

const COLOURED = ["points", "cells", "pinned", "gains"];

export class ColourKey {
  private readonly labels = [0, 1, 2, 3].map(() => element("span"));
  readonly element = element(
    "div",
    {
      class: "lp-colours",
      ...explained(
        "A dot and its cell share a colour, mixed from the person's standing in each resource.",
      ),
    },
    ...this.labels.map((label, k) =>
      element("span", {}, swatch("lp-key", `var(--lp-corner${k + 1})`), label),
    ),
  );

  update({ plots, step }: State, { population }: View): void {
    show(
      this.element,
      // A step on real data needs the room for their account.
      plots.some((name) => COLOURED.includes(name)) &&
        !(step && population.dataset.kind === "data"),
    );
    const texts = [
      "low in both",
      ...population.names.map((name) => `high ${name}`),
      "high in both",
    ];
    texts.forEach((text, k) => {
      setText(this.labels[k], text);
    });
  }
}

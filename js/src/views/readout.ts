/** The index, its two marginals, and the sentence for the rank. */

import { element, explained, setAttribute, setText, show, steady } from "../dom";
import { both } from "../engine/cloud";
import { index, percent, point } from "../format";
import type { View } from "./view";

export interface Status {
  label: string;
  help: string;
}

export class Readout {
  private readonly value = element("output", { name: "s-gini", "aria-label": "S-Gini" });
  private readonly status = element("span", { class: "lp-status" });
  private readonly alone = both((j) => element("b", { class: `lp-resource${j + 1}` }));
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
  readonly element = element(
    "div",
    { class: "lp-readout" },
    element(
      "div",
      { class: "lp-headline" },
      element(
        "div",
        { class: "lp-fixed" },
        element(
          "div",
          { class: "lp-index" },
          element(
            "span",
            explained(
              "Inequality in both resources at once: 0 under equality, and the Gini at δ = 2.",
            ),
            element("span", { class: "lp-index-name" }, "S-Gini "),
            this.value,
          ),
          this.status,
        ),
      ),
    ),
    element(
      "div",
      { class: "lp-details" },
      element(
        "p",
        {
          class: "lp-alone",
          ...explained("The S-Gini of each resource by itself, which ρ does not change."),
        },
        ...["each alone: ", this.alone[0], ", ", this.alone[1]],
      ),
      this.sentence,
    ),
  );

  update({ frame, deltas, rank, origin }: View, status: Status): void {
    // Screen readers wait for the final value rather than reciting a drag.
    setAttribute(this.value, "aria-live", frame.final ? "polite" : "off");
    setText(this.value, index(frame.measures.gini(deltas)));
    setText(this.status, status.label);
    setAttribute(this.status, "aria-description", status.help);
    both((j) => setText(this.alone[j], index(frame.marginals[j].gini(deltas[j]))));
    show(this.sentence, rank !== null);
    if (!rank) return;
    const [first, second] = origin.source.names;
    const longest = `The 88.8% ranked below (0.88, 0.88) hold 0.0088% of ${first} and 0.0088% of ${second}.`;
    setAttribute(this.sentence, "data-longest", longest);
    const shares = frame.measures.sharesAt(rank);
    setText(this.ranked, `The ${percent(rank[0] * rank[1])} ranked below ${point(rank)} hold `);
    both((j) => {
      setText(this.shares[j], percent(shares[j]));
      setText(this.names[j], origin.source.names[j]);
    });
  }
}

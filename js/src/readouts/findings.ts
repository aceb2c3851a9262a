/** What the corner r, the point z and the swapping of cells have found, in a line each under the plots. */

import type { Context } from "../controls/context";
import type { Tools } from "../controls/tools";
import {
  button,
  changeDetector,
  element,
  explained,
  setAttribute,
  setText,
  show,
  steady,
  swatch,
} from "../dom";
import { both, type Pair } from "../engine/cloud";
import { index, percent, point } from "../format";
import type { State } from "../state/state";
import { rowName } from "../views/names";
import { regionBelow } from "../views/region";
import { fit } from "../views/swaps";
import { focusAlpha, type View } from "../views/view";

function equalityIlf(share: Pair): number {
  const least = Math.min(...share, 1);
  return least > 0 ? least * (1 - Math.log(least)) : 0;
}

export class RankFinding {
  private readonly ranked = element("span");
  private readonly shares = both((j) => element("b", { class: `lp-resource${j + 1}` }));
  private readonly names = both(() => element("span"));
  readonly element = steady(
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

  update({ controls }: State, { frame, rank, population: { names } }: View): void {
    show(this.element, rank !== null && controls.includes("readout"));
    if (!rank) return;
    const longest = `The 88.8% ranked below (0.88, 0.88) hold 0.088% of ${names[0]} and 0.088% of ${names[1]}.`;
    setAttribute(this.element, "data-longest", longest);
    const shares = frame.measures.sharesAt(rank);
    setText(this.ranked, `The ${percent(rank[0] * rank[1])} ranked below ${point(rank)} hold `);
    both((j) => {
      setText(this.shares[j], percent(shares[j]));
      setText(this.names[j], names[j]);
    });
  }
}

export class ShareFinding {
  private readonly area = element("output", {
    name: "ilf",
    "aria-label": "Area of the yellow ranks",
  });
  private readonly text = element("span");
  private readonly sentence = steady("", "", this.text);
  private readonly hold = element("input", { type: "checkbox", name: "trail" });
  private readonly holdText = element("span");
  private readonly holdLabel = element(
    "label",
    {
      class: "lp-check",
      ...explained("Let z move only where the area stays the same. Its trail is the α-curve."),
    },
    ...[this.hold, this.holdText],
  );
  readonly element = element(
    "div",
    { class: "lp-finding" },
    element(
      "span",
      { class: "lp-figure-of", ...explained("The Inverse Lorenz Function (ILF) at z.") },
      ...[swatch("lp-key", "var(--lp-marker)"), "Yellow area", this.area],
    ),
    ...[this.sentence, this.holdLabel],
  );
  private readonly inputsChanged = changeDetector();

  constructor(private readonly context: Context) {
    this.hold.addEventListener("change", () =>
      context.store.update({ tool: this.hold.checked ? "trail" : null }),
    );
  }

  update({ controls, plots }: State, view: View): void {
    const { share, frame, population, trail } = view;
    show(this.element, share !== null);
    if (!share) {
      setText(this.area, "");
      return;
    }
    show(this.holdLabel, controls.includes("views") && plots.includes("curves"));
    this.hold.checked = trail !== null;
    setText(this.holdText, `hold it at ${focusAlpha(view)}`);
    setAttribute(this.area, "aria-live", this.context.rest.held ? "off" : "polite");
    if (this.inputsChanged(frame.measures, String(share)) || !this.area.value) {
      setText(this.area, index(regionBelow(frame.measures, share).area));
    }
    const [first, second] = population.names;
    const sentence = (z1: string, z2: string, equal: string) =>
      `Boxes with a yellow corner hold at most ${z1} of ${first} and ${z2} of ${second}. Under equality the area is ${equal}.`;
    setAttribute(this.sentence, "data-longest", sentence("88.8%", "88.8%", "0.888"));
    setText(this.text, sentence(percent(share[0]), percent(share[1]), index(equalityIlf(share))));
  }
}

export class SwapFinding {
  readonly element: HTMLElement;
  private readonly fit = element("output", { name: "fit", "aria-label": "Fit" });
  private readonly text = element("span", { "aria-live": "polite" });
  private readonly undo: HTMLButtonElement;

  constructor({ root }: Context, tools: Tools) {
    this.undo = button("Put back", "Give everyone their true cell again.", () => {
      // The button is about to be disabled, which would drop the focus.
      root.focus({ preventScroll: true });
      tools.unswap();
    });
    const help =
      "The mean of rank × holdings, summed over both resources, with holdings in multiples of their mean.";
    this.element = element(
      "div",
      { class: "lp-finding" },
      element("span", { class: "lp-figure-of", ...explained(help) }, "Fit", this.fit),
      steady("", "Worse than the true cells, whose fit of 8.888 is the best there is.", this.text),
      this.undo,
    );
  }

  update(_: State, view: View): void {
    const { swaps } = view;
    show(this.element, swaps !== null);
    if (!swaps) return;
    const [now, best] = [fit(view), fit({ ...view, swaps: null })];
    const swapped = swaps.cellOwners.some((owner, row) => owner !== row);
    this.undo.disabled = !swapped;
    setText(this.fit, index(now));
    const lower = now < best - 1e-9 ? "Worse than" : "No better than";
    const result = swapped
      ? `${lower} the true cells, whose fit of ${index(best)} is the best there is.`
      : "These are the true cells. Pick two to swap them.";
    const { picked } = swaps;
    setText(
      this.text,
      picked === null ? result : `Now pick a cell to swap with ${rowName(view, picked)}.`,
    );
  }
}

/** What the corner r, the point z and the swapping of cells have found, in a line each under the plots. */

import type { Context } from "../controls/context";
import type { Tools } from "../controls/tools";
import {
  button,
  changeDetector,
  checkbox,
  confined,
  element,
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

const RANK_HELP =
  "This is L(r), the Lorenz map at the corner r. Under equality all three numbers agree.";
const ILF_HELP = "The Inverse Lorenz Function (ILF) at z.";
const HOLD_HELP = "Let z move only where the area stays the same. Its trail is the α-curve.";
const FIT_HELP = "The mean of rank × holdings, summed over both resources, each with a mean of 1.";

function figure(label: string, help: string, value: HTMLElement, key: HTMLElement | null = null) {
  return element("span.lp-figure-of.lp-row", { help }, key, label, value);
}

function equalityIlf(share: Pair): number {
  const least = Math.min(...share, 1);
  return least > 0 ? least * (1 - Math.log(least)) : 0;
}

export class RankFinding {
  private readonly ranked = element("span");
  private readonly shares = both((j) => element(`b.lp-resource${j + 1}`));
  private readonly names = both(() => element("span"));
  private readonly words = element(
    "span.lp-fixed",
    ...[this.ranked, this.shares[0], " of ", this.names[0]],
    ...[" and ", this.shares[1], " of ", this.names[1], "."],
  );
  readonly element = element("p.lp-steady.lp-sentence", { help: RANK_HELP }, confined(this.words));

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
  private readonly area = element("output", { name: "ilf", "aria-label": "Yellow area" });
  private readonly sentence = steady();
  private readonly holdText = element("span");
  private readonly hold = checkbox("trail", this.holdText, HOLD_HELP, (on) =>
    this.context.store.update({ tool: on ? "trail" : null }),
  );
  readonly element = element(
    "div.lp-finding.lp-flow",
    figure("Yellow area", ILF_HELP, this.area, swatch("lp-key", "var(--lp-marker)")),
    this.sentence,
    this.hold,
  );
  private readonly inputsChanged = changeDetector();

  constructor(private readonly context: Context) {}

  update({ controls, plots }: State, view: View): void {
    const { share, frame, population, trail } = view;
    show(this.element, share !== null);
    if (!share) {
      setText(this.area, "");
      return;
    }
    show(this.hold.element, controls.includes("views") && plots.includes("curves"));
    this.hold.input.checked = trail !== null;
    setText(this.holdText, `hold it at ${focusAlpha(view)}`);
    setAttribute(this.area, "aria-live", this.context.rest.held ? "off" : "polite");
    if (this.inputsChanged(frame.measures, String(share)) || !this.area.value) {
      setText(this.area, index(regionBelow(frame.measures, share).area));
    }
    const [first, second] = population.names;
    const sentence = (z1: string, z2: string, equal: string) =>
      `Boxes with a yellow corner hold at most ${z1} of ${first} and ${z2} of ${second}. Under equality the area is ${equal}.`;
    const now = sentence(percent(share[0]), percent(share[1]), index(equalityIlf(share)));
    this.sentence.say(now, sentence("88.8%", "88.8%", "0.888"));
  }
}

export class SwapFinding {
  readonly element: HTMLElement;
  private readonly fit = element("output", { name: "fit", "aria-label": "Fit" });
  private readonly sentence = steady();
  private readonly undo: HTMLButtonElement;

  constructor({ root }: Context, tools: Tools) {
    this.undo = button("Put back", "Give everyone their true cell again.", () => {
      // The button is about to be disabled, which would drop the focus.
      root.focus({ preventScroll: true });
      tools.unswap();
    });
    this.sentence.element.ariaLive = "polite";
    const fit = figure("Fit", FIT_HELP, this.fit);
    this.element = element("div.lp-finding.lp-flow", fit, this.sentence, this.undo);
  }

  update(_: State, view: View): void {
    const { swaps } = view;
    show(this.element, swaps !== null);
    if (!swaps) return;
    const [now, best] = [fit(view), fit({ ...view, swaps: null })];
    const swapped = swaps.cellOwners.some((owner, row) => owner !== row);
    this.undo.disabled = !swapped;
    setText(this.fit, index(now));
    const verdict = (lower: string) =>
      `${lower} the true cells, whose fit of ${index(best)} is the best there is.`;
    const result = swapped
      ? verdict(now < best - 1e-9 ? "Worse than" : "No better than")
      : "These are the true cells. Pick two to swap them.";
    const { picked } = swaps;
    const next =
      picked === null ? result : `Now pick a cell to swap with ${rowName(view, picked)}.`;
    this.sentence.say(next, verdict("No better than"));
  }
}

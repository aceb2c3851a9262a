/** Two results that look like mistakes: an index below 0, and an α-curve beyond equality's. */

import type { Context } from "../controls/context";
import { changeDetector, show, steady } from "../dom";
import { interpolate } from "../engine/grid";
import { equalityCorner } from "../engine/measures/ilf";
import { isAlone } from "../state/one-resource";
import type { State } from "../state/state";
import type { View } from "../views/view";

const NEGATIVE = "An index below 0";
const BEYOND = "A curve beyond equality's";
const BOTH = `${NEGATIVE}, or ${BEYOND.toLowerCase()},`;
const WHY =
  "does not mean more equal than equality. It can happen where people who lack one resource have much of the other, which makes up for the lack.";

export class BeyondEquality {
  private readonly sentence = steady();
  readonly element = this.sentence.element;
  private readonly dataChanged = changeDetector();

  constructor(private readonly context: Context) {}

  update({ controls, plots, step, _dataset }: State, view: View): void {
    // Once it has appeared it keeps its room, so that the plots jump only once.
    if (this.dataChanged(step, _dataset)) show(this.element, false);
    if (this.element.hidden && (this.context.rest.held || !view.frame.final)) return;
    const { measures } = view.frame;
    const negative = controls.includes("readout") && measures.gini(view.deltas) < -0.0005;
    const passes = (alpha: number, z = equalityCorner(alpha)) =>
      interpolate(measures.ilf(), z, z) < alpha - 0.01;
    const drawn = plots.includes("curves") && !isAlone(view.scene) && !view.hidesIndex;
    const beyond = drawn && view.alphas.some((alpha) => passes(alpha));
    const seen = negative ? (beyond ? BOTH : NEGATIVE) : beyond && BEYOND;
    this.sentence.say(seen ? `${seen} ${WHY}` : "", `${BOTH} ${WHY}`);
    if (seen) show(this.element, true);
  }
}

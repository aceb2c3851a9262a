/** Moving the point z among the curves. */

import { show } from "../../dom";
import { both, clamp, type Pair } from "../../engine/cloud";
import { point } from "../../format";
import { placeOf } from "../../views/axes";
import { ontoLevel } from "../../views/region";
import { focusAlpha, type View } from "../../views/view";
import { FIRST_SHARE } from "../drawer";
import { type Handles, handle, jumpsToPress, place } from "./handle";

const HELP =
  "The point z. Drag it, or use the arrow keys, to see which ranks hold no more than these shares.";

export const shareHandle: Handles = ({ store }, figure, tools) => {
  let shown: View;
  const set = (wanted: Pair) => {
    if (!figure.area) return;
    const { axes } = figure.area;
    const inside = both((j) => clamp(wanted[j], axes[j].low, axes[j].high));
    const lowest = both((j) => axes[j].low);
    const z = tools.trail
      ? ontoLevel(shown.frame.measures, inside, focusAlpha(shown), lowest)
      : inside;
    // A held z must not round off its curve, and a stretched axis has room for small shares.
    const digits = (value: number) => (tools.trail ? 5 : Math.abs(value) < 0.1 ? 3 : 2);
    const share = both((j) => Number(z[j].toFixed(digits(z[j]))));
    tools.leaveTrail(share);
    store.update({ share });
  };
  const nudge = (steps: Pair) => {
    const z = store.state.share ?? FIRST_SHARE;
    // Held to a curve, z can only slide along it: right and down are the same way.
    const along = 0.03 * (steps[0] - steps[1]);
    set(both((j) => z[j] + (tools.trail ? (j ? -along : along) : steps[j] / 100)));
  };
  const node = handle(figure, "lp-share", HELP, { drag: set, nudge });
  jumpsToPress(figure, node, set);

  return (view) => {
    shown = view;
    const { share, trail } = view;
    show(node, share !== null);
    if (!figure.area || !share) return;
    if (trail && !trail.points.length) set(share);
    place(node, placeOf(figure.area, share), `Shares z at ${point(share)}`);
  };
};

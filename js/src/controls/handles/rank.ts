/** Moving the corner r on the plot of cells. */

import { show } from "../../dom";
import { both, clamp, type Pair } from "../../engine/cloud";
import { point } from "../../format";
import type { Figure } from "../../views/figure";
import type { View } from "../../views/view";
import type { Context } from "../context";
import { handle, jumpsToPress, place, valueAt } from "./handle";

export function rankHandle({ store }: Context, figure: Figure): (view: View) => void {
  // In hundredths, at which Python's final shares are exact.
  const set = (rank: Pair) => {
    store.update({ rank: both((j) => Math.round(100 * clamp(rank[j], 0, 1)) / 100) });
  };
  const node = handle(
    "lp-rank",
    "The corner r. Drag it, or use the arrow keys, to see what those below it hold.",
    {
      drag: (event) => set(valueAt(figure, event) ?? store.state.rank),
      nudge: (steps) => set(both((j) => store.state.rank[j] + steps[j] / 100)),
    },
  );
  figure.surface.append(node);
  jumpsToPress(figure, node, set);

  return ({ rank }) => {
    const { area } = figure;
    show(node, rank !== null);
    if (area && rank) place(node, [area.x(rank[0]), area.y(rank[1])], `Rank r at ${point(rank)}`);
  };
}

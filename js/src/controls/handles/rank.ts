/** Moving the corner r on the plot of cells. */

import { show } from "../../dom";
import { both, clamp, type Pair } from "../../engine/cloud";
import { point } from "../../format";
import { type Handles, handle, jumpsToPress, place } from "./handle";

const HELP = "The corner r. Drag it, or use the arrow keys, to see what those below it hold.";

export const rankHandle: Handles = ({ store }, figure) => {
  // In hundredths, at which Python's final shares are exact.
  const set = (rank: Pair) => {
    store.update({ rank: both((j) => Math.round(100 * clamp(rank[j], 0, 1)) / 100) });
  };
  const nudge = (steps: Pair) => set(both((j) => store.state.rank[j] + steps[j] / 100));
  const node = handle(figure, "lp-rank", HELP, { drag: set, nudge });
  jumpsToPress(figure, node, set);

  return ({ rank }) => {
    const { area } = figure;
    show(node, rank !== null);
    if (area && rank) place(node, [area.x(rank[0]), area.y(rank[1])], `Rank r at ${point(rank)}`);
  };
};

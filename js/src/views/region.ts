/** The ranks r with L(r) ≤ z. Their area is the Inverse Lorenz Function at z. */

import { both, clamp, type Pair } from "../engine/cloud";
import { type Measures, RANKS } from "../engine/frame";

/** Strips between two of `RANKS`, in each of which L is taken as linear along r₂. */
const STRIPS_PER_STEP = 3;
const ROUNDING = 1e-7;

/** Of a strip: where the strip begins in r₁, and the piece's ends in r₂. */
type Piece = [left: number, from: number, to: number];

export function regionBelow(measures: Measures, z: Pair) {
  const grids = measures.shareGrid();
  const side = RANKS.length;
  const strips = (side - 1) * STRIPS_PER_STEP;
  const pieces: Piece[] = [];
  let area = 0;
  for (let strip = 0; strip < strips; strip++) {
    const start = Math.floor(strip / STRIPS_PER_STEP) * side;
    const t = ((strip % STRIPS_PER_STEP) + 0.5) / STRIPS_PER_STEP;
    const excess = (j: number, row: number) =>
      (1 - t) * grids[j][start + row] + t * grids[j][start + side + row] - z[j] - ROUNDING;
    let open: Piece | null = null;
    for (let row = 0; row < side - 1; row++) {
      // With debts L can fall, so a strip may leave the region and come back.
      let from = 0;
      let to = 1;
      for (let j = 0; j < 2; j++) {
        const low = excess(j, row);
        const high = excess(j, row + 1);
        if (low > 0 && high > 0) to = 0;
        else if (high > 0) to = Math.min(to, low / (low - high));
        else if (low > 0) from = Math.max(from, low / (low - high));
      }
      if (to <= from) continue;
      const bottom = (row + from) / (side - 1);
      const top = (row + to) / (side - 1);
      area += (top - bottom) / strips;
      if (open?.[2] === bottom) open[2] = top;
      else {
        open = [strip / strips, bottom, top];
        pieces.push(open);
      }
    }
  }
  return { area, stripWidth: 1 / strips, pieces };
}

/** The point on the α-curve that lies north-east or south-west of `z`. */
export function ontoLevel(measures: Measures, z: Pair, alpha: number, lowest: Pair): Pair {
  const shifted = (by: number) => both((j) => clamp(z[j] + by, lowest[j], 1));
  let [short, enough] = [Math.min(...lowest) - 1, 1 - Math.min(...lowest)];
  for (let round = 0; round < 16; round++) {
    const middle = (short + enough) / 2;
    if (regionBelow(measures, shifted(middle)).area < alpha) short = middle;
    else enough = middle;
  }
  return shifted(enough);
}

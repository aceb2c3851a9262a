/** Where each person of the class ranks, when cells can be swapped. */

import { mean } from "d3-array";
import type { Pair } from "../engine/cloud";
import { centroids } from "./cell-style";
import type { View } from "./view";

/** The middle of the cell that a person has now. */
export function rankOfRow({ frame: { partition }, swaps }: View, row: number): Pair {
  const { r1, r2 } = centroids(partition);
  const cell = partition.cellOfRow?.[swaps?.cellOwners[row] ?? row] ?? row;
  return [r1[cell], r2[cell]];
}

/** The mean of rank · holdings, which no other way to share out the square makes larger. */
export function fit(view: View): number {
  const { x1, x2, cellOfRow = [] } = view.frame.partition;
  const products = Array.from(cellOfRow, (cell, row) => {
    const [r1, r2] = rankOfRow(view, row);
    return r1 * x1[cell] + r2 * x2[cell];
  });
  return mean(products) ?? 0;
}

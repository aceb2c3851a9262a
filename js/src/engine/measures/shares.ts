/** The Lorenz map on a grid of ranks, by Green's theorem as in `measures/plane.py`. */

import { both, type Pair } from "../cloud";
import type { Edges } from "./edges";

type Arrays = Pair<Float64Array>;

/** Each resource's L at (r1[i], r2[j]), stored at i·r2.length + j. The axes must increase. */
export function shareGrid(edges: Edges, jumps: Arrays, r1: Float64Array, r2: Float64Array): Arrays {
  const sums = [0, 1, 2, 3].map(() => new Float64Array(r1.length * r2.length));
  addEdges(sums, edges, jumps, [r1, r2]);
  return both((j) => accumulated(sums[j], sums[j + 2], r1));
}

// Nothing may follow the loop: V8 would compile it in mid-run, and give that up on every call.
function addEdges(sums: Float64Array[], edges: Edges, jumps: Arrays, [r1, r2]: Arrays): void {
  const [local1, local2, rate1, rate2] = sums;
  const rows = r2.length;
  for (let e = 0; e < edges.count; e++) {
    const upward = edges.end2[e] > edges.start2[e];
    const left = upward ? edges.start1[e] : edges.end1[e];
    const bottom = upward ? edges.start2[e] : edges.end2[e];
    const run = (upward ? edges.end1[e] : edges.start1[e]) - left;
    const climb = Math.abs(edges.end2[e] - edges.start2[e]);
    if (climb === 0) continue;
    const flux1 = jumps[0][e] * (upward ? -climb : climb);
    const flux2 = jumps[1][e] * (upward ? -climb : climb);

    // Walk up the edge from t = 0 to 1, one box of the grid at a time.
    let column = firstAbove(r1, left);
    let row = firstAbove(r2, bottom);
    for (let t = 0; t < 1 && row < rows; ) {
      const line = run > 0 ? column : column - 1;
      const toRow = (r2[row] - bottom) / climb;
      const toColumn = run !== 0 && line >= 0 && line < r1.length ? (r1[line] - left) / run : 2;
      const next = Math.min(toRow, toColumn, 1);
      if (column < r1.length) {
        const box = column * rows + row;
        const area = (next - t) * (r1[column] - left - (run * (t + next)) / 2);
        rate1[box] += flux1 * (next - t);
        rate2[box] += flux2 * (next - t);
        local1[box] += flux1 * area;
        local2[box] += flux2 * area;
      }
      if (toRow <= toColumn) row++;
      else column += run > 0 ? 1 : -1;
      t = next;
    }
  }
}

function accumulated(local: Float64Array, rate: Float64Array, r1: Float64Array): Float64Array {
  const rows = local.length / r1.length;
  const rateSoFar = new Float64Array(rows);
  for (let i = 0; i < r1.length; i++) {
    const width = i ? r1[i] - r1[i - 1] : 0;
    for (let j = 0, strip = 0, box = i * rows; j < rows; j++, box++) {
      strip += local[box] + rateSoFar[j] * width;
      rateSoFar[j] += rate[box];
      local[box] = strip + (i ? local[box - rows] : 0);
    }
  }
  return local;
}

// d3's bisectors, shared among all kinds of array, take several times as long here.
export function firstAbove(axis: Float64Array, value: number): number {
  let low = 0;
  for (let high = axis.length; low < high; ) {
    const middle = (low + high) >> 1;
    if (axis[middle] > value) high = middle;
    else low = middle + 1;
  }
  return low;
}

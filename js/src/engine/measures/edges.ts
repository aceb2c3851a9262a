/** A diagram as a list in which each edge stands once. */

import { type Cloud, remembered } from "../cloud";
import type { Diagram } from "../transport/cells";
import { WALL } from "../transport/ring";

export type Edges = ReturnType<typeof edgesOf>;

/** `left` is the cell on the left of start → end, and `right` the other one or WALL. */
export const edgesOf = remembered(({ u1, u2, offsets, across, areas }: Diagram) => {
  const most = offsets[areas.length];
  const [start1, start2, end1, end2] = [0, 1, 2, 3].map(() => new Float64Array(most));
  const left = new Int32Array(most);
  const right = new Int32Array(most);
  let count = 0;
  for (let i = 0; i < areas.length; i++) {
    for (let k = offsets[i]; k < offsets[i + 1]; k++) {
      if (across[k] !== WALL && across[k] < i) continue;
      const next = k + 1 < offsets[i + 1] ? k + 1 : offsets[i];
      start1[count] = u1[k];
      start2[count] = u2[k];
      end1[count] = u1[next];
      end2[count] = u2[next];
      left[count] = i;
      right[count++] = across[k];
    }
  }
  return { count, start1, start2, end1, end2, left, right };
});

/** The value on the left of each edge less that on its right; outside the square counts as 0. */
export function jumps({ count, left, right }: Edges, values: Float64Array): Float64Array {
  const result = new Float64Array(count);
  for (let e = 0; e < count; e++) {
    result[e] = values[left[e]] - (right[e] === WALL ? 0 : values[right[e]]);
  }
  return result;
}

/** How fast area crosses each edge as the heights on its two sides part. */
export function conductances({ x1, x2 }: Cloud, edges: Edges): Float64Array {
  const { count, start1, start2, end1, end2, left, right } = edges;
  const result = new Float64Array(count);
  for (let e = 0; e < count; e++) {
    if (right[e] === WALL) continue;
    const length = (end1[e] - start1[e]) ** 2 + (end2[e] - start2[e]) ** 2;
    const gap = (x1[right[e]] - x1[left[e]]) ** 2 + (x2[right[e]] - x2[left[e]]) ** 2;
    result[e] = Math.sqrt(length / gap);
  }
  return result;
}

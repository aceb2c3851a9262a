/** Which cells of a diagram can be carried over as they are, sparing the work of clipping them. */

import type { Cloud } from "../cloud";
import type { Diagram } from "./cells";
import { WALL } from "./ring";

/** A diagram's corners, and the cells for which they cannot be trusted. */
export interface Carried {
  u1: Float64Array;
  u2: Float64Array;
  doubtful: Uint8Array;
}

/** The corners that the cells would have under new heights, if each kept its neighbours. */
export function withSameNeighbours(
  { x1, x2 }: Cloud,
  heights: Float64Array,
  old: Diagram,
): Carried {
  const { offsets, across } = old;
  const u1 = new Float64Array(across.length);
  const u2 = new Float64Array(across.length);
  const broken = new Uint8Array(heights.length);
  for (let i = 0; i < heights.length; i++) {
    const first = offsets[i];
    const size = offsets[i + 1] - first;
    // Each side is a line a·u₁ + b·u₂ = c. Going once round and two more closes the ring.
    for (let n = 0, k = first, last = k, a0 = 0, b0 = 0, c0 = 0; n < size + 2; n++) {
      const next = k + 1 < first + size ? k + 1 : first;
      const j = across[k];
      const a = j === WALL ? Math.sign(old.u2[next] - old.u2[k]) : x1[j] - x1[i];
      const b = j === WALL ? Math.sign(old.u1[k] - old.u1[next]) : x2[j] - x2[i];
      const c = j === WALL ? Math.max(a, b, 0) : heights[j] - heights[i];
      if (n > 0) {
        const turn = a0 * b - a * b0;
        u1[k] = (c0 * b - c * b0) / turn;
        u2[k] = (a0 * c - a * c0) / turn;
        const inside = u1[k] >= 0 && u1[k] <= 1 && u2[k] >= 0 && u2[k] <= 1;
        const forward = n < 2 || a0 * (u2[k] - u2[last]) - b0 * (u1[k] - u1[last]) > 0;
        // Nearly parallel sides meet at a corner that rounding would misplace.
        const sharp = turn > 1e-3 * (Math.abs(a0 * b) + Math.abs(a * b0));
        if (!(sharp && inside && forward)) {
          broken[i] = 1;
          break;
        }
      }
      a0 = a;
      b0 = b;
      c0 = c;
      last = k;
      k = next;
    }
  }
  // Where a side vanishes, the two cells at its ends become neighbours.
  return { u1, u2, doubtful: spread(old, broken, 2) };
}

/** The cells of an inexact diagram, doubting those near a side that only one of its cells has. */
export function whereSidesAgree(cells: Diagram): Carried {
  const { offsets, across, areas, u1, u2 } = cells;
  const lonely = new Uint8Array(areas.length);
  for (let i = 0; i < areas.length; i++) {
    for (let k = offsets[i]; k < offsets[i + 1]; k++) {
      const j = across[k];
      if (j === WALL) continue;
      let back = offsets[j];
      while (back < offsets[j + 1] && across[back] !== i) back++;
      if (back === offsets[j + 1]) lonely[i] = lonely[j] = 1;
    }
  }
  return { u1, u2, doubtful: spread(cells, lonely, 1) };
}

/** The marked cells, and those with `enough` marked neighbours; a wall beside one counts too. */
function spread({ offsets, across }: Diagram, marked: Uint8Array, enough: number): Uint8Array {
  const result = marked.slice();
  for (let i = 0; i < marked.length; i++) {
    let count = 0;
    let walls = 0;
    for (let k = offsets[i]; k < offsets[i + 1]; k++) {
      if (across[k] === WALL) walls = 1;
      else count += marked[across[k]];
    }
    if (count && count + walls >= enough) result[i] = 1;
  }
  return result;
}

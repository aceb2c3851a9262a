/** The cells of ψ(u) = maxᵢ (u·xᵢ − hᵢ) in the unit square, by clipping. */

import type { Cloud } from "../cloud";
import { type Carried, whereSidesAgree, withSameNeighbours } from "./carry";
import type { Diagram } from "./cells";
import { Ring, WALL } from "./ring";

const HINTED_PASSES = 5;

/**
 * The diagram, or null if some cell is empty.
 *
 * Cells are clipped by their neighbours in `hint` and by those neighbours' own. Such cells can
 * only be too large, so they are exact once their areas sum to 1.
 */
export function diagram(cloud: Cloud, heights: Float64Array, hint: Diagram | null): Diagram | null {
  let guess = hint;
  for (let pass = 0; guess && pass < HINTED_PASSES; pass++) {
    const carried =
      pass === 0
        ? withSameNeighbours(cloud, heights, guess)
        : pass < 3
          ? whereSidesAgree(guess)
          : null;
    guess = clipAll(cloud, heights, guess, carried, false);
    if (!guess || guess.areas.reduce((sum, area) => sum + area) < 1 + 1e-12) return guess;
  }
  return clipAll(cloud, heights, guess, null, true);
}

function clipAll(
  cloud: Cloud,
  heights: Float64Array,
  hint: Diagram | null,
  carried: Carried | null,
  byEveryPoint: boolean,
): Diagram | null {
  const { x1, x2 } = cloud;
  const count = heights.length;
  const areas = new Float64Array(count);
  const offsets = new Int32Array(count + 1);
  const triedFor = new Int32Array(count).fill(-1);
  const askedFor = triedFor.slice();
  const rivals = new Int32Array(count);
  const ring = new Ring(count + 4);
  let u1 = new Float64Array(7 * count + 8);
  let u2 = new Float64Array(u1.length);
  let across = new Int32Array(u1.length);

  for (let i = 0; i < count; i++) {
    if (hint && carried && !carried.doubtful[i]) {
      ring.copy(carried.u1, carried.u2, hint.across, hint.offsets[i], hint.offsets[i + 1]);
    } else {
      triedFor[i] = i;
      ring.reset();
      // Walk outwards: whoever takes a side brings their own old neighbours to be tried.
      let found = hint ? gather(hint, i, i, triedFor, rivals, 0) : 0;
      for (let tried = 0; hint && tried < found; ) {
        for (; tried < found; tried++) {
          const j = rivals[tried];
          ring.clip(x1[j] - x1[i], x2[j] - x2[i], heights[j] - heights[i], j);
        }
        for (let k = 0; k < ring.size; k++) {
          const j = ring.across[k];
          if (j === WALL || askedFor[j] === i) continue;
          askedFor[j] = i;
          found = gather(hint, j, i, triedFor, rivals, found);
        }
      }
      if (byEveryPoint) clipByAll(ring, cloud, heights, i, triedFor);
    }
    areas[i] = ring.area();
    if (!(areas[i] > 0)) return null;

    const start = offsets[i];
    offsets[i + 1] = start + ring.size;
    if (offsets[i + 1] > u1.length) {
      u1 = Float64Array.from([...u1, ...u1]);
      u2 = Float64Array.from([...u2, ...u2]);
      across = Int32Array.from([...across, ...across]);
    }
    for (let k = 0; k < ring.size; k++) {
      u1[start + k] = ring.u1[k];
      u2[start + k] = ring.u2[k];
      across[start + k] = ring.across[k];
    }
  }
  return { u1, u2, across, offsets, areas };
}

/** Most points cannot even cut the box around the ring, which is much quicker to tell. */
function clipByAll(
  ring: Ring,
  { x1, x2 }: Cloud,
  heights: Float64Array,
  i: number,
  triedFor: Int32Array,
): void {
  for (let j = 0; j < heights.length && ring.size; ) {
    let [left, right, bottom, top] = [1, 0, 1, 0];
    for (let k = 0; k < ring.size; k++) {
      left = Math.min(left, ring.u1[k]);
      right = Math.max(right, ring.u1[k]);
      bottom = Math.min(bottom, ring.u2[k]);
      top = Math.max(top, ring.u2[k]);
    }
    for (let cut = false; j < heights.length && !cut; j++) {
      const a = x1[j] - x1[i];
      const b = x2[j] - x2[i];
      const c = heights[j] - heights[i];
      // Twice the largest value on the box, without a branch to mispredict.
      const reach =
        a * (right + left) +
        b * (top + bottom) +
        Math.abs(a) * (right - left) +
        Math.abs(b) * (top - bottom);
      cut = reach > 2 * c && triedFor[j] !== i && ring.clip(a, b, c, j);
    }
  }
}

/** Appends to `rivals` those neighbours of `cell` not yet tried for `owner`. */
function gather(
  hint: Diagram,
  cell: number,
  owner: number,
  triedFor: Int32Array,
  rivals: Int32Array,
  found: number,
): number {
  let size = found;
  for (let k = hint.offsets[cell]; k < hint.offsets[cell + 1]; k++) {
    const j = hint.across[k];
    if (j !== WALL && triedFor[j] !== owner) {
      triedFor[j] = owner;
      rivals[size++] = j;
    }
  }
  return size;
}

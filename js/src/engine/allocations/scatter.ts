/** Weighted nodes for a standard bivariate normal: evenly spread, with no pattern for the eye. */

import { order, sumToOne } from "../cloud";

/** Nodes are spread this much too wide, so as to reach the tail, and weighted back. */
const WIDTH = 1.6;
/** Of the seeds tried, this keeps previews closest to final results. */
const SEED = 15839;
/** How many angles each node tries in each round. More rounds would start to form a lattice. */
const TRIES = [12, 3, 3, 3, 3, 3];
/** In multiples of the distance between neighbours. */
const REACH = 0.75;

/** Outermost first: the lightest cells are those that a bad step empties, and so end it early. */
export function scatter(count: number) {
  const radius = new Float64Array(count).map(
    (_, i) => WIDTH * Math.sqrt(-2 * Math.log((i + 0.5) / count)),
  );
  const spacing = radius.map((r) =>
    Math.min(WIDTH * Math.sqrt((2 * Math.PI) / count) * Math.exp((r / WIDTH) ** 2 / 4), 2),
  );
  const { x, y } = placed(radius, spacing);
  const weight = evened(x, y, spacing).map(
    (w, i) => w * Math.exp((-(radius[i] ** 2) / 2) * (1 - WIDTH ** -2)),
  );
  // People who share a node show no inequality among themselves. This much stretch restores it.
  const stretched = (z: number) => z * (1 + 0.75 / count);
  return { x: x.map(stretched), y: y.map(stretched), weight: sumToOne(weight) };
}

/** Each node keeps its radius, and turns to the least crowded of a few random angles. */
function placed(radius: Float64Array, spacing: Float64Array) {
  let state = SEED;
  const random = () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
  const [x, y, angles] = [0, 1, 2].map(() => radius.map(() => Number.NaN));
  const crowding = (i: number, angle: number) => {
    const [atX, atY] = [radius[i] * Math.cos(angle), radius[i] * Math.sin(angle)];
    const reach = REACH * spacing[i];
    let total = 0;
    for (let step = -1; step <= 1; step += 2) {
      for (let j = i + step; j >= 0 && j < radius.length; j += step) {
        if (Math.abs(radius[j] - radius[i]) > 2.5 * reach) break;
        const gap = ((atX - x[j]) ** 2 + (atY - y[j]) ** 2) / (reach * REACH * spacing[j]);
        if (gap < 7) total += Math.exp(-gap);
      }
    }
    return total;
  };
  const turns = order(radius.map(random));
  TRIES.forEach((tries, round) => {
    for (const i of turns) {
      let least = round ? crowding(i, angles[i]) : Number.POSITIVE_INFINITY;
      for (let k = 0; k < tries; k++) {
        const angle = round
          ? angles[i] + ((random() - 0.5) * spacing[i]) / radius[i]
          : 2 * Math.PI * random();
        const found = crowding(i, angle);
        if (found < least) [least, angles[i]] = [found, angle];
      }
      x[i] = radius[i] * Math.cos(angles[i]);
      y[i] = radius[i] * Math.sin(angles[i]);
    }
  });
  return { x, y };
}

/** Weights under which the nodes, blurred a little, have the wide normal's density at each node. */
function evened(x: Float64Array, y: Float64Array, spacing: Float64Array): Float64Array {
  const blurs = Array.from(spacing, (own, i) => {
    const variance = (REACH * own) ** 2;
    const wider = WIDTH ** 2 + variance;
    const wanted = Math.exp(-(x[i] ** 2 + y[i] ** 2) / 2 / wider) / wider;
    const near: number[] = [];
    const parts: number[] = [];
    for (let j = 0; j < x.length; j++) {
      const gap = ((x[i] - x[j]) ** 2 + (y[i] - y[j]) ** 2) / 2 / variance;
      if (gap > 9) continue;
      near.push(j);
      parts.push(Math.exp(-gap) / variance / wanted);
    }
    return { near, parts };
  });
  let weight = x.map(() => 1 / x.length);
  for (let round = 0; round < 15; round++) {
    weight = weight.map((own, i, all) => {
      const { near, parts } = blurs[i];
      let found = 0;
      for (let k = 0; k < near.length; k++) found += parts[k] * all[near[k]];
      return own / found;
    });
  }
  return weight;
}

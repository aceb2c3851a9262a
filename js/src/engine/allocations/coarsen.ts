/** Fewer points for a slow machine: neighbours pooled in fixed groups, so that cells still glide. */

import type { Cloud } from "../cloud";
import type { Observed, Pieces } from "./reshape";

export interface Pools extends Cloud {
  poolOfPoint: Int32Array;
}

const known = new WeakMap<Observed, Int32Array>();

/** `cloud` is `observed` reshaped. Its rows form `count` pools, each of which stands at its mean. */
export function coarsened(cloud: Pieces, observed: Observed, count: number): Pools {
  const groupOf = known.get(observed) ?? grouped(observed, count);
  known.set(observed, groupOf);
  let size = count;
  // The further pieces of a split row stay apart from it, unless they are slight.
  const poolOfPoint =
    cloud.rowOfPoint?.map((row, i) =>
      i > row && cloud.weight[i] > 0.1 / count ? size++ : groupOf[row],
    ) ?? groupOf;
  const [x1, x2, weight] = [0, 1, 2].map(() => new Float64Array(size));
  for (let i = 0; i < cloud.weight.length; i++) {
    const pool = poolOfPoint[i];
    weight[pool] += cloud.weight[i];
    x1[pool] += cloud.weight[i] * cloud.x1[i];
    x2[pool] += cloud.weight[i] * cloud.x2[i];
  }
  const mean = (total: number, pool: number) => total / weight[pool];
  return { x1: x1.map(mean), x2: x2.map(mean), weight, poolOfPoint };
}

/** Ward's method on the normal scores, in which neighbours stay close whatever the sliders do. */
function grouped({ leading, residual, weight }: Observed, count: number): Int32Array {
  const groups = Array.from(weight, (w, i) => ({
    members: [i],
    x: leading[i],
    y: residual[i],
    // The root keeps light points apart: they are the tails, which a larger σ makes rich.
    mass: Math.sqrt(w),
  }));
  type Group = (typeof groups)[number];
  const loss = (a: Group, b: Group) =>
    (((a.x - b.x) ** 2 + (a.y - b.y) ** 2) * a.mass * b.mass) / (a.mass + b.mass);
  const nearest = (own: Group) => {
    let [other, least] = [own, Number.POSITIVE_INFINITY];
    for (const each of groups) {
      if (each !== own && loss(own, each) < least) [other, least] = [each, loss(own, each)];
    }
    return { own, other, least };
  };
  let pairs = groups.map(nearest);
  while (groups.length > count) {
    const { own, other } = pairs.reduce((best, pair) => (pair.least < best.least ? pair : best));
    own.mass += other.mass;
    own.x += ((other.x - own.x) * other.mass) / own.mass;
    own.y += ((other.y - own.y) * other.mass) / own.mass;
    own.members.push(...other.members);
    groups.splice(groups.indexOf(other), 1);
    pairs = pairs
      .filter((pair) => pair.own !== other)
      .map((pair) =>
        pair.own === own || pair.other === own || pair.other === other ? nearest(pair.own) : pair,
      );
  }
  const groupOf = new Int32Array(weight.length);
  groups.forEach(({ members }, group) => {
    for (const i of members) groupOf[i] = group;
  });
  return groupOf;
}

/** A few weighted points that stand in for many rows, after `allocations/summary.py`. */

import { greatest, range, sort, sum } from "d3-array";
import { type Cloud, dot, type Numbers, remembered } from "../cloud";
import type { Observed, Pieces } from "./reshape";

/** The most points that a slow machine solves. */
export const COARSE_POINTS = 150;

export function summarised(rows: Observed, size: number): Observed {
  const { weight } = rows;
  if (weight.length <= size) return rows;
  const importance = weight.slice();
  const logs = [rows.x1, rows.x2].map((x) => {
    const [mean, squares] = [dot(x.map(Math.abs), weight), sum(x, (v, i) => weight[i] * v * v)];
    // Squares keep the very top apart, which matters once a larger σ hands it nearly everything.
    x.forEach((v, i) => {
      importance[i] += (weight[i] * (Math.abs(v) / mean + (0.1 * v * v) / squares)) / 2;
    });
    return x.map((v) => Math.asinh((1e3 * v) / mean));
  });
  // Rows that tie in both resources may still be dealt apart by ρ.
  const part = partsOf([...logs, rows.residual.map((z) => z / 2)], importance, weight, size);
  const columns = [rows.x1, rows.x2, rows.leading, rows.residual];
  const [mass, x1, x2, leading, residual] = partMeans(part, weight, columns);
  return { ...rows, x1, x2, leading, residual, weight: mass, areRows: false };
}

/** By the normal scores, in which neighbours stay close whatever the sliders do, so cells glide. */
const poolsOf = remembered(({ leading, residual, weight }: Observed) => {
  const size = Math.min(COARSE_POINTS, weight.length / 2);
  // The root keeps light rows apart: they are the tails, which a larger σ makes rich.
  return partsOf([leading, residual], weight.map(Math.sqrt), weight, size);
});

/** Fewer points for a slow machine. `cloud` is `observed` reshaped. */
export function pooled(cloud: Pieces, observed: Observed): Cloud & { poolOfPoint: Int32Array } {
  const poolOfRow = poolsOf(observed);
  const count = Math.max(...poolOfRow) + 1;
  let next = count;
  // The further pieces of a split row stay apart from it, unless they are slight.
  const poolOfPoint =
    cloud.rowOfPoint?.map((row, i) =>
      i > row && cloud.weight[i] > 0.1 / count ? next++ : poolOfRow[row],
    ) ?? poolOfRow;
  const [weight, x1, x2] = partMeans(poolOfPoint, cloud.weight, [cloud.x1, cloud.x2]);
  return { x1, x2, weight, poolOfPoint };
}

/** Each row's part. Parts are cut k-d fashion: the sooner, the wider and the more important. */
function partsOf(axes: Numbers[], importance: Numbers, weight: Numbers, size: number): Int32Array {
  const partOf = (members: number[]) => {
    const total = sum(members, (i) => importance[i]);
    const cuts = axes.map((axis) => {
      const at = sum(members, (i) => importance[i] * axis[i]) / total;
      const variance = sum(members, (i) => importance[i] * (axis[i] - at) ** 2) / total;
      const need = total * Math.sqrt(variance > 1e-10 ? variance : 0);
      return { members, need, isAbove: (i: number) => axis[i] > at };
    });
    return greatest(cuts, ({ need }) => need) ?? cuts[0];
  };
  const parts = [partOf(range(weight.length))];
  while (parts.length < size && parts[0].need) {
    const { members, isAbove } = parts[0];
    const halves = [true, false].map((side) => members.filter((i) => isAbove(i) === side));
    parts.splice(0, 1, ...halves.map(partOf));
    parts.sort((a, b) => b.need - a.need);
  }
  const part = new Int32Array(weight.length);
  // The solver rejects a bad step sooner if it meets the smallest cells first.
  sort(parts, ({ members }) => sum(members, (i) => weight[i])).forEach(({ members }, k) => {
    for (const i of members) part[i] = k;
  });
  return part;
}

/** Each part's weight, and then its mean of each column. */
function partMeans(part: Int32Array, weight: Numbers, columns: Numbers[]): Float64Array[] {
  const mass = new Float64Array(Math.max(...part) + 1);
  for (let i = 0; i < part.length; i++) mass[part[i]] += weight[i];
  const means = columns.map((column) => {
    const mean = new Float64Array(mass.length);
    for (let i = 0; i < part.length; i++) mean[part[i]] += (weight[i] / mass[part[i]]) * column[i];
    return mean;
  });
  return [mass, ...means];
}

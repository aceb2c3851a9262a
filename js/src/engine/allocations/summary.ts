/** A few weighted points that stand in for many rows, after `allocations/summary.py`. */

import { greatest, sum } from "d3-array";
import { dot } from "../cloud";
import type { Observed } from "./reshape";

/** Parts are cut k-d fashion: the sooner, the wider and the more important they are. */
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
  const meanOf = (members: number[], by: Float64Array, value: (row: number) => number) =>
    sum(members, (i) => by[i] * value(i)) / sum(members, (i) => by[i]);
  // Rows that tie in both resources may still be dealt apart by ρ.
  const axes = [...logs, rows.residual.map((z) => z / 2)];
  const partOf = (members: number[]) => {
    const cuts = axes.map((axis) => {
      const at = meanOf(members, importance, (i) => axis[i]);
      const variance = meanOf(members, importance, (i) => (axis[i] - at) ** 2);
      const need = sum(members, (i) => importance[i]) * Math.sqrt(variance > 1e-10 ? variance : 0);
      return { members, need, isAbove: (i: number) => axis[i] > at };
    });
    return greatest(cuts, ({ need }) => need) ?? cuts[0];
  };
  const parts = [partOf([...weight.keys()])];
  while (parts.length < size && parts[0].need) {
    const { members, isAbove } = parts[0];
    const halves = [true, false].map((side) => members.filter((i) => isAbove(i) === side));
    parts.splice(0, 1, ...halves.map(partOf));
    parts.sort((a, b) => b.need - a.need);
  }
  const massOf = ({ members }: { members: number[] }) => sum(members, (i) => weight[i]);
  // The solver rejects a bad step sooner if it meets the smallest cells first.
  parts.sort((a, b) => massOf(a) - massOf(b));
  const [x1, x2, leading, residual] = [rows.x1, rows.x2, rows.leading, rows.residual].map(
    (column) =>
      Float64Array.from(parts, ({ members }) => meanOf(members, weight, (i) => column[i])),
  );
  const mass = Float64Array.from(parts, massOf);
  return { ...rows, x1, x2, leading, residual, weight: mass, areRows: false };
}

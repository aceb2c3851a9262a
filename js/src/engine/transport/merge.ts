/** Points that the solver can tell apart, with weights that it can find cells for. */

import { type Cloud, order, sumToOne } from "../cloud";

const RESOLUTION = 2 ** -22;

/** Cells come in order of first appearance, so they keep their numbers from frame to frame. */
export function merged(cloud: Cloud, leastWeight = 1e-7): Cloud & { cellOfRow: Int32Array } {
  // A row given more weight gives up holdings in return, if it is rich enough to matter.
  const kept = cloud.weight.map((w, i) =>
    Math.min(1, Math.max(w / leastWeight, 10 / (Math.abs(cloud.x1[i]) + Math.abs(cloud.x2[i])))),
  );
  const x1 = cloud.x1.map((x, i) => snapped(x * kept[i]));
  const x2 = cloud.x2.map((x, i) => snapped(x * kept[i]));

  const firstTwin = new Int32Array(x1.length);
  let twin = -1;
  for (const i of order(x1, x2)) {
    if (twin < 0 || x1[i] !== x1[twin] || x2[i] !== x2[twin]) twin = i;
    firstTwin[i] = twin;
  }
  const cellOfRow = new Int32Array(x1.length);
  const weight: number[] = [];
  firstTwin.forEach((first, i) => {
    cellOfRow[i] = first === i ? weight.push(0) - 1 : cellOfRow[first];
    weight[cellOfRow[i]] += Math.max(cloud.weight[i], leastWeight);
  });
  const isFirst = (_: number, i: number) => firstTwin[i] === i;
  return { x1: x1.filter(isFirst), x2: x2.filter(isFirst), weight: sumToOne(weight), cellOfRow };
}

function snapped(x: number): number {
  const step = Math.abs(x) < 2 ? RESOLUTION : RESOLUTION * 2 ** Math.floor(Math.log2(Math.abs(x)));
  return Math.round(x / step) * step;
}

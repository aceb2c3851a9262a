/** What a point and its cell have in common on screen. */

import { rgb } from "d3-color";
import { both, midRanks, type Pair, remembered } from "../engine/cloud";
import type { Partition } from "../engine/frame";
import type { Area } from "./axes";
import type { Painter, Pen } from "./paint/painter";
import type { Theme } from "./theme";

type Trace = (pen: Pen) => void;

const SHADES = 24;

const palette = remembered((theme: Theme) => {
  const corners = theme.corners.map((colour) => rgb(colour));
  return Array.from({ length: SHADES * SHADES }, (_, k) => {
    const [s, t] = [Math.floor(k / SHADES), k % SHADES].map((step) => step / (SHADES - 1));
    const parts = [(1 - s) * (1 - t), s * (1 - t), (1 - s) * t, s * t];
    const mixed = (channel: "r" | "g" | "b") =>
      corners.reduce((sum, corner, c) => sum + parts[c] * corner[channel], 0);
    return rgb(mixed("r"), mixed("g"), mixed("b")).formatHex();
  });
});

const shades = remembered(({ x1, x2, weight }: Partition) => {
  const [first, second] = [midRanks(x1, weight), midRanks(x2, weight)];
  const step = (rank: number) => Math.min(Math.floor(rank * SHADES), SHADES - 1);
  return first.map((rank, i) => step(rank) * SHADES + step(second[i]));
});

/** By a point's standing in each resource alone, so that its cell shows where those people went. */
export function colourOf(partition: Partition, theme: Theme): (cell: number) => string {
  const [colours, shade] = [palette(theme), shades(partition)];
  return (cell) => colours[shade[cell]];
}

/** Each cell's centroid, which is its point's vector rank. */
export const centroids = remembered(({ u1, u2, offsets, weight }: Partition) => {
  const [r1, r2] = [new Float64Array(weight.length), new Float64Array(weight.length)];
  for (let cell = 0; cell < weight.length; cell++) {
    const first = offsets[cell];
    let [mass, moment1, moment2] = [0, 0, 0];
    for (let k = first + 2; k < offsets[cell + 1]; k++) {
      const a1 = u1[k - 1] - u1[first];
      const a2 = u2[k - 1] - u2[first];
      const b1 = u1[k] - u1[first];
      const b2 = u2[k] - u2[first];
      const part = Math.abs(a1 * b2 - a2 * b1);
      mass += part;
      moment1 += part * (a1 + b1);
      moment2 += part * (a2 + b2);
    }
    r1[cell] = u1[first] + (mass && moment1 / mass / 3);
    r2[cell] = u2[first] + (mass && moment2 / mass / 3);
  }
  return { r1, r2 };
});

/** With its corners drawn in by `inset` pixels, which outlines cells at no cost in strokes. */
export function traceCell(
  pen: Pen,
  area: Area,
  partition: Partition,
  cell: number,
  inset = 0,
): void {
  const { u1, u2, offsets } = partition;
  const { r1, r2 } = centroids(partition);
  for (let k = offsets[cell]; k < offsets[cell + 1]; k++) {
    const run = (r1[cell] - u1[k]) * area.width;
    const rise = (r2[cell] - u2[k]) * area.height;
    const pull = inset && Math.min(inset / Math.sqrt(run * run + rise * rise), 0.1);
    const x = area.left + u1[k] * area.width + pull * run;
    // Chromium's software renderer drops part of a shape with a side that is all but level.
    const y = Math.round(4 * (area.bottom - u2[k] * area.height - pull * rise)) / 4;
    if (k === offsets[cell]) pen.moveTo(x, y);
    else pen.lineTo(x, y);
  }
  pen.closePath();
}

/** A line of ink on a wider one of the background, so that it shows on any colour. */
export function outline(painter: Painter, theme: Theme, widths: Pair, trace: Trace): void {
  both((k) => painter.shape({ stroke: k ? theme.ink : theme.background, width: widths[k] }, trace));
}

/** Black or white, whichever reads on `colour`. */
export function inkOn(colour: string): string {
  const { r, g, b } = rgb(colour);
  return 0.3 * r + 0.59 * g + 0.11 * b > 135 ? "#14161c" : "#ffffff";
}

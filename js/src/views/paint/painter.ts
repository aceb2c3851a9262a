/** Drawing that does not care whether it lands on a canvas or in an SVG file. */

import { lazy, type Numbers, type Pair, remembered } from "../../engine/cloud";
import type { Bitmap } from "./bitmap";

export const FONT = 'Inter, system-ui, "Segoe UI", Helvetica, Arial, sans-serif';

export type Pen = Pick<CanvasPath, "moveTo" | "lineTo" | "arc" | "rect" | "closePath">;

export interface Paint {
  fill?: string;
  stroke?: string;
  width?: number;
  dash?: number[];
  opacity?: number;
}

/** Text is centred vertically on its position. */
export interface Type {
  colour: string;
  size: number;
  align?: "start" | "middle" | "end";
  bold?: boolean;
  /** Reading upwards. */
  turned?: boolean;
  /** The colour of an outline that keeps it legible over lines. */
  halo?: string;
}

export interface Box {
  left: number;
  top: number;
  width: number;
  height: number;
}

export interface Painter {
  shape(paint: Paint, trace: (pen: Pen) => void): void;
  text(text: string, x: number, y: number, type: Type): void;
  image(image: HTMLCanvasElement, box: Box): void;
  clipped(box: Box, draw: () => void): void;
  /** On screen only: replaces all that is drawn. There are `scale` pixels to each unit. */
  pixels?(draw: (bitmap: Bitmap, scale: Pair) => void): void;
}

export function circle(pen: Pen, x: number, y: number, radius: number): void {
  pen.moveTo(x + radius, y);
  pen.arc(x, y, radius, 0, 2 * Math.PI);
}

export function segment(pen: Pen, x1: number, y1: number, x2: number, y2: number): void {
  pen.moveTo(x1, y1);
  pen.lineTo(x2, y2);
}

type Points = Record<"x" | "y", Numbers>;
type Scales = Record<"x" | "y", (value: number) => number>;

/** A curve as placed, less the points that a straight line passes within a fraction of a pixel. */
export const cornersOf = remembered((to: Scales) =>
  remembered((curve: Points): Pair[] => {
    const [x, y] = [Array.from(curve.x, (v) => to.x(v)), Array.from(curve.y, (v) => to.y(v))];
    // Douglas and Peucker's method: split at the point furthest from the chord.
    const upTo = (first: number, last: number): number[] => {
      const [run, rise] = [x[last] - x[first], y[last] - y[first]];
      // A loop has no chord to be near.
      let [split, most] = [0, 0.1 * Math.hypot(run, rise) || -1];
      for (let k = first + 1; k < last; k++) {
        const off = Math.abs((x[k] - x[first]) * rise - (y[k] - y[first]) * run);
        if (off > most) [split, most] = [k, off];
      }
      return split ? upTo(first, split).concat(upTo(split, last)) : [last];
    };
    return x.length ? [0, ...upTo(0, x.length - 1)].map((k) => [x[k], y[k]]) : [];
  }),
);

export function through(pen: Pen, corners: Pair[]): void {
  for (const [k, [x, y]] of corners.entries()) pen[k ? "lineTo" : "moveTo"](x, y);
}

export function polyline(pen: Pen, curve: Points, to: Scales): void {
  through(pen, cornersOf(to)(curve));
}

export function fontOf({ size, bold }: Pick<Type, "size" | "bold">): string {
  return `${bold ? 600 : 400} ${size}px ${FONT}`;
}

const ruler = lazy(() => document.createElement("canvas").getContext("2d"));
/** The same names are measured on every frame. */
const widths = new Map<string, number>();

export function textWidth(text: string, type: Pick<Type, "size" | "bold">): number {
  const context = ruler();
  if (!context) return 0;
  const key = `${fontOf(type)} ${text}`;
  let width = widths.get(key);
  if (width === undefined) {
    if (widths.size > 2000) widths.clear();
    context.font = fontOf(type);
    width = context.measureText(text).width;
    widths.set(key, width);
  }
  return width;
}

/** `text`, cut short with an ellipsis if it is wider than `width`. */
export function shortened(text: string, width: number, type: Pick<Type, "size" | "bold">): string {
  if (textWidth(text, type) <= width) return text;
  const letters = [...text].slice(0, Math.ceil((4 * width) / type.size));
  while (letters.length && textWidth(`${letters.join("")}…`, type) > width) letters.pop();
  return `${letters.join("")}…`;
}

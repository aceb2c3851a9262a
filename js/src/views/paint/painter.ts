/** Drawing that does not care whether it lands on a canvas or in an SVG file. */

import { cached, lazy, type Pair } from "../../engine/cloud";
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

export function fontOf({ size, bold }: Pick<Type, "size" | "bold">): string {
  return `${bold ? 600 : 400} ${size}px ${FONT}`;
}

const ruler = lazy(() => document.createElement("canvas").getContext("2d") as CanvasText);
/** By font and then by text, since the same names are measured on every frame. */
const widths = cached((font: string) =>
  cached((text: string) => Object.assign(ruler(), { font }).measureText(text).width),
);

export function textWidth(text: string, type: Pick<Type, "size" | "bold">): number {
  return widths(fontOf(type))(text);
}

/** `text`, cut short with an ellipsis if it is wider than `width`. */
export function shortened(text: string, width: number, type: Pick<Type, "size" | "bold">): string {
  if (textWidth(text, type) <= width) return text;
  const letters = [...text].slice(0, Math.ceil((4 * width) / type.size));
  while (letters.length && textWidth(`${letters.join("")}…`, type) > width) letters.pop();
  return `${letters.join("")}…`;
}

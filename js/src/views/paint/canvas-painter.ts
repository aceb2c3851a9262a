import type { Pair } from "../../engine/cloud";
import { Bitmap } from "./bitmap";
import { type Box, fontOf, type Paint, type Painter, type Pen, type Type } from "./painter";

export class CanvasPainter implements Painter {
  protected readonly context: CanvasRenderingContext2D;
  private font = "";

  /** Clears the canvas, and gives it `density` pixels for each unit of `width` and `height`. */
  constructor(canvas: HTMLCanvasElement, width: number, height: number, density: number) {
    const [columns, rows] = [width, height].map((side) => Math.max(Math.round(side * density), 1));
    if (canvas.width !== columns || canvas.height !== rows) {
      [canvas.width, canvas.height] = [columns, rows];
    }
    const context = canvas.getContext("2d");
    if (!context) throw new Error("This browser cannot draw on a canvas.");
    context.setTransform(columns / width, 0, 0, rows / height, 0, 0);
    context.clearRect(0, 0, width, height);
    context.lineJoin = "round";
    context.textBaseline = "middle";
    this.context = context;
  }

  shape({ fill, stroke, width = 1, dash, opacity }: Paint, trace: (pen: Pen) => void): void {
    const { context } = this;
    context.beginPath();
    trace(context);
    if (opacity !== undefined) context.globalAlpha = opacity;
    if (fill) {
      context.fillStyle = fill;
      context.fill();
    }
    if (stroke) {
      context.strokeStyle = stroke;
      context.lineWidth = width;
      if (dash) context.setLineDash(dash);
      context.stroke();
      if (dash) context.setLineDash([]);
    }
    if (opacity !== undefined) context.globalAlpha = 1;
  }

  text(text: string, x: number, y: number, type: Type): void {
    const { context } = this;
    // Setting a font is slow, even to the one that is set.
    if (this.font !== fontOf(type)) context.font = this.font = fontOf(type);
    context.textAlign = type.align === "middle" ? "center" : (type.align ?? "start");
    if (type.turned) context.transform(0, -1, 1, 0, 0, 0);
    const [along, across] = type.turned ? [-y, x] : [x, y];
    if (type.halo) {
      context.strokeStyle = type.halo;
      context.lineWidth = 0.3 * type.size;
      context.strokeText(text, along, across);
    }
    context.fillStyle = type.colour;
    context.fillText(text, along, across);
    if (type.turned) context.transform(0, 1, -1, 0, 0, 0);
  }

  image(image: HTMLCanvasElement, { left, top, width, height }: Box): void {
    this.context.drawImage(image, left, top, width, height);
  }

  clipped({ left, top, width, height }: Box, draw: () => void): void {
    const { context } = this;
    context.save();
    context.beginPath();
    context.rect(left, top, width, height);
    context.clip();
    draw();
    context.restore();
    this.font = "";
  }
}

const bitmaps = new WeakMap<HTMLCanvasElement, Bitmap>();

/** For a canvas that holds one layer of one plot, and so can be written over. */
export class LayerPainter extends CanvasPainter {
  pixels(draw: (bitmap: Bitmap, scale: Pair) => void): void {
    const { canvas } = this.context;
    let bitmap = bitmaps.get(canvas);
    if (bitmap?.width !== canvas.width || bitmap.height !== canvas.height) {
      bitmap = new Bitmap(canvas.width, canvas.height);
      bitmaps.set(canvas, bitmap);
    }
    bitmap.pixels.fill(0);
    const { a, d } = this.context.getTransform();
    draw(bitmap, [a, d]);
    this.context.putImageData(bitmap.image, 0, 0);
  }
}

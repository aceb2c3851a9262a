import { type Box, fontOf, type Paint, type Painter, type Pen, type Type } from "./painter";

export class CanvasPainter implements Painter {
  private readonly context: CanvasRenderingContext2D;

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
    context.save();
    context.translate(x, y);
    if (type.turned) context.rotate(-Math.PI / 2);
    context.font = fontOf(type);
    context.textAlign = type.align === "middle" ? "center" : (type.align ?? "start");
    if (type.halo) {
      context.strokeStyle = type.halo;
      context.lineWidth = 0.3 * type.size;
      context.strokeText(text, 0, 0);
    }
    context.fillStyle = type.colour;
    context.fillText(text, 0, 0);
    context.restore();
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
  }
}

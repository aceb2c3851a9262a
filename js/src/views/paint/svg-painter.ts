import { pathRound } from "d3-path";
import { type Box, FONT, type Paint, type Painter, type Pen, type Type } from "./painter";

type Attributes = Record<string, string | number | undefined>;

export class SvgPainter implements Painter {
  readonly svg: SVGElement;
  private parent: SVGElement;
  private clips = 0;

  constructor(width: number, height: number) {
    const viewBox = `0 0 ${width} ${height}`;
    this.svg = this.parent = node("svg", {
      width,
      height,
      viewBox,
      "font-family": FONT,
      "stroke-linejoin": "round",
    });
  }

  shape(
    { fill = "none", stroke, width = 1, dash, opacity }: Paint,
    trace: (pen: Pen) => void,
  ): void {
    const path = pathRound(2);
    trace(path);
    const line = stroke && {
      stroke,
      "stroke-width": round(width),
      "stroke-dasharray": dash?.map(round).join(" "),
    };
    this.parent.append(node("path", { d: path.toString(), fill, opacity, ...line }));
  }

  text(
    text: string,
    x: number,
    y: number,
    { colour, size, align, bold, turned, halo }: Type,
  ): void {
    // A plain offset and a copy for the halo, since slide programs ignore the neater attributes.
    const common = {
      x: round(x),
      y: round(y + 0.35 * size),
      "font-size": round(size),
      "font-weight": bold ? 600 : undefined,
      "text-anchor": align,
      transform: turned ? `rotate(-90 ${round(x)} ${round(y)})` : undefined,
    };
    const outline = halo ? [{ fill: halo, stroke: halo, "stroke-width": round(0.3 * size) }] : [];
    for (const paint of [...outline, { fill: colour }]) {
      // XML cannot hold control characters, even escaped.
      this.parent
        .appendChild(node("text", { ...common, ...paint }))
        .append(text.replace(/\p{Cc}/gu, " "));
    }
  }

  image(image: HTMLCanvasElement, { left, top, width, height }: Box): void {
    const element = node("image", { x: left, y: top, width, height, preserveAspectRatio: "none" });
    element.setAttributeNS("http://www.w3.org/1999/xlink", "xlink:href", image.toDataURL());
    this.parent.append(element);
  }

  clipped({ left, top, width, height }: Box, draw: () => void): void {
    const id = `clip${++this.clips}`;
    const outer = this.parent;
    outer
      .appendChild(node("clipPath", { id }))
      .append(node("rect", { x: left, y: top, width, height }));
    this.parent = outer.appendChild(node("g", { "clip-path": `url(#${id})` }));
    draw();
    this.parent = outer;
  }

  toString(): string {
    return new XMLSerializer().serializeToString(this.svg);
  }
}

function node(tag: string, attributes: Attributes): SVGElement {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined) element.setAttribute(name, String(value));
  }
  return element;
}

function round(value: number): number {
  return Math.round(100 * value) / 100;
}

/** One plot on the page: its axes, its two canvases, and when each must be drawn again. */

import { changeDetector, element, setAttribute, setText } from "../dom";
import type { Pair } from "../engine/cloud";
import type { PlotName } from "../state/parameters";
import { type Area, type Axis, areaIn, drawAxes } from "./axes";
import { LayerPainter } from "./paint/canvas-painter";
import { textWidth } from "./paint/painter";
import { SvgPainter } from "./paint/svg-painter";
import { PLOTS } from "./plots";
import type { View } from "./view";

const ENTRANCE_MS = 1300;

export class Figure {
  area: Area | null = null;
  private readonly title = element("span.lp-figure-title");
  private enteringSince: number | null = null;
  private readonly backdrop = element("div.lp-axes", { "aria-hidden": "true" });
  private readonly marks = element("canvas", { "aria-hidden": "true" });
  private readonly dataChanged = changeDetector();
  private readonly frameChanged = changeDetector();
  private readonly layoutChanged = changeDetector();
  private readonly axesChanged = changeDetector();
  private readonly layerChanged = changeDetector();
  private readonly marksChanged = changeDetector();
  private size = { width: 0, height: 0, em: 0, titleRoom: 0 };
  private axes: Pair<Axis> | null = null;
  readonly plot = PLOTS[this.name];
  private readonly layer = element("canvas", { role: "img" });
  /** Covers exactly the square inside the axes, for tests and style sheets. */
  private readonly square = element("div.lp-area", { "data-area": this.name });
  /** The box that the canvases fill, and that handles are placed in. */
  readonly surface = element("div.lp-surface", this.backdrop, this.layer, this.marks, this.square);
  /** The row above the plot, where its own buttons go. */
  readonly heading = element("figcaption.lp-row", this.title);
  readonly element = element(
    "figure.lp-figure",
    { "data-plot": this.name },
    this.heading,
    this.surface,
  );
  private readonly observer = new ResizeObserver(() => {
    this.measure();
    this.redraw();
  });

  constructor(
    private readonly name: PlotName,
    private readonly redraw: () => void,
  ) {
    for (const part of [this.surface, this.title]) this.observer.observe(part);
  }

  get entering(): boolean {
    return this.enteringSince !== null;
  }

  /** Plays the plot's entrance, unless the reader has asked for no motion. */
  enter(): void {
    const still = matchMedia("(prefers-reduced-motion: reduce)").matches;
    this.enteringSince = still ? null : performance.now();
  }

  /** Draws what has changed. With `keepAxes`, they stay even if the data leave them. */
  draw(whole: View, keepAxes: boolean): void {
    const view = this.soFar(whole, keepAxes);
    // The first frame comes before the observer has reported.
    if (!this.size.width) this.measure();
    const { plot, size } = this;
    const { width, height, em } = size;
    if (!width || !height) return;
    const title = plot.titleOf?.(view) ?? plot.title;
    setText(this.title, title);
    const isLong = textWidth(title, { size: em, bold: true }) > size.titleRoom;
    setAttribute(this.title, "data-long", isLong);
    const description = plot.describe ? `${title}: ${plot.describe(view)}` : title;
    setAttribute(this.layer, "aria-label", description);
    const help = view.rank && plot.rankHelp ? `${plot.help} ${plot.rankHelp}` : plot.help;
    setAttribute(this.element, "help", help);
    const { dataset, names } = view.population;
    const newData = this.dataChanged(dataset.id, ...names);
    if (newData || !keepAxes) {
      const beyondInputs = [...view.deltas, view.pins.length, view.population, String(view.rank)];
      const refit = this.frameChanged(...plot.inputs(view), ...beyondInputs);
      if (newData || refit) this.axes = plot.axes(view);
    }
    if (this.axes && this.layoutChanged(size, JSON.stringify(this.axes))) {
      this.area = areaIn({ left: 0, top: 0, width, height }, em, this.axes);
    }
    const { area } = this;
    if (!area) return;

    if (this.axesChanged(area, view.theme)) {
      const painter = new SvgPainter(width, height);
      drawAxes(painter, area, view.theme);
      this.backdrop.replaceChildren(painter.svg);
      for (const side of ["left", "top", "width", "height"] as const) {
        this.square.style[side] = `${area[side]}px`;
      }
    }
    // Most laptops have two to four times the pixels to fill, which a slow one cannot afford.
    const density = view.frame.coarse ? Math.min(devicePixelRatio, 1) : devicePixelRatio;
    const common = [area, view.theme, density, view.progress];
    if (this.layerChanged(...common, ...plot.inputs(view))) {
      plot.draw(new LayerPainter(this.layer, width, height, density), area, view);
    }
    if (plot.marks && this.marksChanged(...common, ...plot.marks.inputs(view))) {
      plot.marks.draw(new LayerPainter(this.marks, width, height, density), area, view);
    }
  }

  /** Where a pointer is, in the area's coordinates. */
  positionOf({ clientX, clientY }: PointerEvent): Pair {
    const { left, top, width } = this.surface.getBoundingClientRect();
    // Slide shows scale the page.
    const zoom = width / this.size.width;
    return [(clientX - left) / zoom, (clientY - top) / zoom];
  }

  /** A hand on the controls ends an entrance at once. */
  private soFar(view: View, held: boolean): View {
    if (this.enteringSince === null) return view;
    const elapsed = (performance.now() - this.enteringSince) / ENTRANCE_MS;
    if (elapsed >= 1 || held || !this.plot.enters?.(view)) {
      this.enteringSince = null;
      return view;
    }
    this.redraw();
    return { ...view, progress: elapsed * elapsed * (3 - 2 * elapsed) };
  }

  private measure(): void {
    const { width, height, fontSize } = getComputedStyle(this.surface);
    const shown = this.surface.offsetWidth > 0;
    const titleRoom = this.title.clientWidth / 1.05;
    const pixels = (length: string) => (shown ? Number.parseFloat(length) : 0);
    this.size = { width: pixels(width), height: pixels(height), em: pixels(fontSize), titleRoom };
  }

  close(): void {
    this.observer.disconnect();
    this.element.remove();
    // Browsers hold on to a canvas's pixels long after it has left the page.
    this.layer.width = this.marks.width = 0;
  }
}

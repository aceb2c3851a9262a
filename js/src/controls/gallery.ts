/** The plots on show, all above the sliders. */

import { changeDetector, element, icon, iconButton, setAttribute, show } from "../dom";
import type { PlotName } from "../state/parameters";
import type { State } from "../state/state";
import { areaIn } from "../views/axes";
import { Figure } from "../views/figure";
import { drawLinks } from "../views/links";
import { isSmallClass } from "../views/names";
import { CanvasPainter } from "../views/paint/canvas-painter";
import type { View } from "../views/view";
import type { Context } from "./context";
import type { Handles } from "./handles/handle";
import { peopleHandles } from "./handles/people";
import { rankHandle } from "./handles/rank";
import { shareHandle } from "./handles/share";
import { swapHandles } from "./handles/swap";
import type { Tools } from "./tools";

const HANDLES: Partial<Record<PlotName, Handles[]>> = {
  points: [peopleHandles],
  queue: [peopleHandles],
  cells: [rankHandle, swapHandles],
  curves: [shareHandle],
};

export class Gallery {
  private readonly links = element("canvas.lp-links", { "aria-hidden": "true" });
  readonly element = element("div.lp-plots", this.links);
  private enlarged: PlotName | null = null;
  private readonly shown = new Map<PlotName, ReturnType<Gallery["open"]>>();
  private readonly plotsChanged = changeDetector();
  private readonly linksChanged = changeDetector();
  private pointer: { figure: Figure; event: PointerEvent } | null = null;

  constructor(
    private readonly context: Context,
    private readonly tools: Tools,
    private readonly redraw: () => void,
  ) {
    const { root, signal } = context;
    signal.addEventListener("abort", () => this.arrange([], false));
    root.addEventListener("keydown", ({ key, defaultPrevented, target }) => {
      const inSheet = (target as Element).closest(".lp-sheet");
      if (key === "Escape" && this.enlarged && !defaultPrevented && !inSheet) this.enlarge(null);
    });
    // In full screen the browser keeps Escape for itself.
    const leave = () => root.matches(":fullscreen") || this.enlarge(null);
    root.addEventListener("fullscreenchange", leave);
  }

  /** How many plots can be seen. */
  get count(): number {
    return this.enlarged ? 1 : this.shown.size;
  }

  update({ plots, step }: State): void {
    if (this.plotsChanged(String(plots), step)) {
      this.enlarged = null;
      // A panel opens at rest, unless it opens on a tour.
      this.arrange(plots, this.shown.size > 0 || step > 0);
    }
    for (const [name, { figure, enlarge }] of this.shown) {
      show(figure.element, (this.enlarged ?? name) === name);
      const pressed = String(this.enlarged === name);
      if (enlarge.ariaPressed === pressed) continue;
      enlarge.ariaPressed = pressed;
      enlarge.replaceChildren(icon(this.enlarged === name ? "shrink" : "enlarge"));
    }
    setAttribute(this.context.root, "data-enlarged", this.enlarged !== null);
  }

  private enlarge(name: PlotName | null): void {
    this.enlarged = name;
    this.redraw();
  }

  /** The cell that the pointer is on. */
  hovered(view: View): number | null {
    const { figure, event } = this.pointer ?? {};
    if (!figure?.area || !event || view.swaps) return null;
    return figure.plot.cellAt?.(figure.area, view, figure.positionOf(event)) ?? null;
  }

  draw(view: View): void {
    for (const { figure, handles } of this.shown.values()) {
      if (figure.element.hidden) continue;
      figure.draw(view, this.context.rest.held);
      for (const place of handles) place(view);
    }
    this.drawLinks(view);
  }

  private arrange(plots: readonly PlotName[], animated: boolean): void {
    const before = new Map(this.shown);
    this.shown.clear();
    for (const [name, { figure }] of before) if (!plots.includes(name)) figure.close();
    plots.forEach((name, position) => {
      const entry = before.get(name) ?? this.open(name);
      if (animated && !before.has(name)) entry.figure.enter();
      this.shown.set(name, entry);
      // Moving an element that is already in its place would take the focus from its buttons.
      const there = this.element.children[position + 1] ?? null;
      if (there !== entry.figure.element) this.element.insertBefore(entry.figure.element, there);
    });
    show(this.element, plots.length > 0);
  }

  private open(name: PlotName) {
    const figure = new Figure(name, this.redraw);
    const follow = (event: PointerEvent) => {
      const hovering = event.type !== "pointerleave" && !event.buttons;
      this.pointer = hovering ? { figure, event } : null;
      this.redraw();
    };
    if (figure.plot.cellAt) {
      figure.surface.addEventListener("pointermove", follow);
      figure.surface.addEventListener("pointerleave", follow);
    }
    const handles = (HANDLES[name] ?? []).map((add) => add(this.context, figure, this.tools));
    const help = "Let this plot fill the panel, or return to all of them. Escape returns too.";
    const enlarge = iconButton("enlarge", `Enlarge ${figure.plot.title}`, help, () => {
      // Safari gives a clicked button no focus, and Escape must reach the panel.
      enlarge.focus({ preventScroll: true });
      this.enlarge(this.enlarged ? null : name);
    });
    Object.assign(enlarge, { name: "enlarge", value: name });
    figure.heading.append(enlarge);
    return { figure, enlarge, handles };
  }

  private drawLinks(view: View): void {
    const figures = (["points", "cells"] as const)
      .map((name) => this.shown.get(name)?.figure)
      .filter((figure) => figure?.area && !figure.entering) as Figure[];
    const wanted = isSmallClass(view) && figures.length === 2 && !this.enlarged;
    show(this.links, wanted);
    if (!wanted) return;
    const row = [this.element.offsetWidth, this.element.offsetHeight];
    const own = figures.map(({ area }) => area);
    if (!this.linksChanged(view.frame, view.hover, view.swaps, view.theme, ...row, ...own)) return;
    // The figures' areas, as placed within the whole row.
    const areas = figures.flatMap(({ surface, area }) => {
      const [left, top] = [surface.offsetLeft, surface.offsetTop];
      const box = { left, top, width: surface.offsetWidth, height: surface.offsetHeight };
      return area ? areaIn(box, area.em, area.axes) : [];
    });
    // Every pixel of a canvas costs time, drawn on or not.
    const width = Math.max(...areas.map(({ right }) => right));
    const height = Math.max(...areas.map(({ bottom }) => bottom));
    Object.assign(this.links.style, { width: `${width}px`, height: `${height}px` });
    const density = view.frame.coarse ? Math.min(devicePixelRatio, 1) : devicePixelRatio;
    drawLinks(new CanvasPainter(this.links, width, height, density), areas[0], areas[1], view);
  }
}

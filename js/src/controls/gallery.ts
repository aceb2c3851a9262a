/** The plots on show: the first three above the sliders, and any others below. */

import { changeDetector, element, show } from "../dom";
import { toggled } from "../state/changes";
import type { PlotName, State } from "../state/state";
import { type Area, areaIn } from "../views/axes";
import { Figure } from "../views/figure";
import { drawLinks } from "../views/links";
import { CanvasPainter } from "../views/paint/canvas-painter";
import { PLOTS } from "../views/plots";
import type { View } from "../views/view";
import { Chips } from "./chips";
import type { Context } from "./context";
import { peopleHandles } from "./people-handles";
import { rankHandle } from "./rank-handle";

const FURTHER: [PlotName, string][] = [
  ["ilf", "ILF"],
  ["marginals", "Each alone"],
  ["aversion", "S-Gini by δ"],
  ["weights", "Weights"],
  ["difference", "Difference"],
];
const HANDLES: Partial<Record<PlotName, typeof rankHandle>> = {
  points: peopleHandles,
  cells: rankHandle,
};

interface Places {
  width: number;
  height: number;
  areas: Area[];
}

export class Gallery {
  private readonly links = element("canvas", { class: "lp-links", "aria-hidden": "true" });
  readonly top = element("div", { class: "lp-plots" }, this.links);
  readonly below = element("div", { class: "lp-plots lp-further" });
  readonly chips: Chips<PlotName>;
  private readonly shown = new Map<PlotName, { figure: Figure; placeHandles?(view: View): void }>();
  private readonly plotsChanged = changeDetector();
  private readonly linksChanged = changeDetector();
  private readonly placesChanged = changeDetector();
  private places: Places | null = null;
  private pointer: { figure: Figure; event: PointerEvent } | null = null;

  constructor(
    private readonly context: Context,
    private readonly redraw: () => void,
  ) {
    const { store, signal } = context;
    const heading = element("span", { class: "lp-heading" }, "More views");
    this.chips = new Chips("More views", heading, (name) =>
      store.update({ plots: toggled(store.state.plots, name) }),
    );
    signal.addEventListener("abort", () => this.arrange([]));
  }

  get figures(): Figure[] {
    return [...this.shown.values()].map(({ figure }) => figure);
  }

  update({ plots, controls, _pins }: State): void {
    if (this.plotsChanged(String(plots))) this.arrange(plots);
    show(this.chips.element, controls.includes("views"));
    const offered = FURTHER.filter(
      ([name]) => name !== "difference" || _pins.length || plots.includes(name),
    );
    this.chips.update(
      offered.map(([value, label]) => ({ value, label, help: PLOTS[value].help })),
      plots,
    );
  }

  /** The cell that the pointer is on. */
  hovered(view: View): number | null {
    const { figure, event } = this.pointer ?? {};
    if (!figure?.area || !event) return null;
    return figure.plot.cellAt?.(figure.area, view, figure.positionOf(event)) ?? null;
  }

  draw(view: View): void {
    for (const { figure, placeHandles } of this.shown.values()) {
      figure.draw(view, this.context.rest.held);
      placeHandles?.(view);
    }
    this.drawLinks(view);
  }

  private arrange(plots: readonly PlotName[]): void {
    const before = new Map(this.shown);
    this.shown.clear();
    for (const [name, { figure }] of before) if (!plots.includes(name)) figure.close();
    plots.forEach((name, position) => {
      const entry = before.get(name) ?? this.open(name);
      this.shown.set(name, entry);
      (position < 3 ? this.top : this.below).append(entry.figure.element);
    });
    this.top.dataset.count = String(Math.min(plots.length, 3));
    show(this.below, plots.length > 3);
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
    return { figure, placeHandles: HANDLES[name]?.(this.context, figure) };
  }

  private drawLinks(view: View): void {
    const figures = (["points", "cells"] as const)
      .map((name) => this.shown.get(name)?.figure)
      .filter((figure) => figure?.area && figure.element.parentNode === this.top) as Figure[];
    const wanted = view.origin.source.kind === "class" && figures.length === 2;
    show(this.links, wanted);
    if (!wanted) return;
    if (
      this.placesChanged(
        this.top.offsetWidth,
        this.top.offsetHeight,
        ...figures.map(({ area }) => area),
      )
    )
      this.places = this.measure(figures);
    if (!this.places || !this.linksChanged(view.frame, view.hover, view.theme, this.places)) return;
    const { width, height, areas } = this.places;
    const painter = new CanvasPainter(this.links, width, height, window.devicePixelRatio);
    drawLinks(painter, areas[0], areas[1], view);
  }

  /** The figures' areas, as placed within the whole row. */
  private measure(figures: Figure[]): Places {
    const areas = figures.flatMap(({ surface, area }) => {
      const {
        offsetLeft: left,
        offsetTop: top,
        offsetWidth: width,
        offsetHeight: height,
      } = surface;
      return area ? areaIn({ left, top, width, height }, area.em, area.axes) : [];
    });
    return { width: this.top.offsetWidth, height: this.top.offsetHeight, areas };
  }
}

/** Gives the plots all the room that there is, by trying each arrangement of the rest. */

import { greatest, range } from "d3-array";
import { changeDetector } from "../dom";
import { MARGIN } from "../views/axes";

/**
 * What stands beside the plots and not under them, whether the sliders' names are cut to a word,
 * and how much larger the plots must be to make that worth while.
 */
const ARRANGEMENTS = [
  { beside: "nothing", brief: false, cost: 1 },
  { beside: "legend", brief: false, cost: 1.04 },
  { beside: "nothing", brief: true, cost: 1.08 },
  { beside: "legend", brief: true, cost: 1.12 },
  { beside: "controls", brief: false, cost: 1.12 },
];
/** The cost instead, where part of the legend is `hidden`: the more that shows, the better. */
const scrollingCost = (hidden: number) => 1.15 + hidden / 10;
/** In em. Below `least` the panel grows instead, and from `ample` up no further row is begun. */
const SIDE = { least: 11, ample: 18, most: 46 };
/** In pixels, as in the style sheets. A narrower panel is laid out for a phone. */
const NARROW = 620;

type Boxes = "root" | "body" | "middle" | "stage" | "room" | "deck";
type Parts = Boxes | "plots" | "sliders" | "readout" | "legend";

export class Fit {
  private readonly contentChanged = changeDetector();
  private request = 0;
  private count = 0;

  /** `room` is the grid's cell that holds `plots`, and `others` are all that can take from it. */
  constructor(
    private readonly parts: Record<Parts, HTMLElement>,
    others: Element[],
    private readonly isHeld: () => boolean,
    signal: AbortSignal,
  ) {
    const observer = new ResizeObserver(() => this.soon());
    for (const node of others) observer.observe(node);
    window.addEventListener("resize", () => this.soon(), { signal });
    signal.addEventListener("abort", () => {
      observer.disconnect();
      cancelAnimationFrame(this.request);
    });
  }

  /** `content` is whatever else may call for another arrangement without resizing anything. */
  update(count: number, ...content: unknown[]): void {
    this.count = count;
    if (this.contentChanged(count, ...content)) this.arrange();
  }

  /** A frame later, as browsers report an error when an observer resizes what others observe. */
  private soon(): void {
    cancelAnimationFrame(this.request);
    // Nothing may move under the hand.
    this.request = requestAnimationFrame(() => (this.isHeld() ? this.soon() : this.arrange()));
  }

  private arrange(): void {
    const { root, body, room, plots, deck, readout, legend } = this.parts;
    if (!body.offsetWidth) return;
    room.style.minHeight = "";
    const em = Number.parseFloat(getComputedStyle(plots).fontSize);
    const narrow = body.offsetWidth < NARROW;
    // The index takes the corner that three plots leave on a phone, and stays in sight with them.
    const home = narrow && this.count === 3 ? room : deck;
    if (readout.parentNode !== home) home.append(readout);
    const roomy = !narrow && this.count && root.dataset.step === "0";
    const tried = ARRANGEMENTS.filter(
      ({ beside }) => beside === "nothing" || (roomy && !(beside === "legend" && legend.hidden)),
    ).map((arrangement) => ({ ...arrangement, ...this.tryOut(arrangement, em, narrow) }));
    // Beside a single plot there is room to spare.
    const worth = ({ side, cost, hidden }: (typeof tried)[0]) =>
      side / (this.count < 2 ? cost ** 0.2 : hidden > 0 ? scrollingCost(hidden) : cost);
    const best = greatest(tried, worth) ?? tried[0];
    this.tryOut(best, em, narrow);
    // A column beside the plots may use the height that they leave.
    const column = best.beside === "legend" ? Math.min(legend.scrollHeight + em, best.height) : 0;
    room.style.minHeight = `${Math.floor(column)}px`;
    const side = Math.floor(Math.max(best.side, Math.min(SIDE.least * em, best.widest)));
    plots.style.setProperty("--columns", String(best.columns));
    plots.style.setProperty("--width", `${side + Math.ceil((MARGIN.left + MARGIN.right) * em)}px`);
    plots.style.setProperty("--height", `${side + Math.ceil((MARGIN.top + MARGIN.bottom) * em)}px`);
  }

  private tryOut({ beside, brief }: (typeof ARRANGEMENTS)[number], em: number, narrow: boolean) {
    const { body, middle, stage, room, plots, deck, legend } = this.parts;
    Object.assign(stage.dataset, { beside, brief });
    this.balanceSliders();
    const around = body.offsetHeight - middle.offsetHeight + 2;
    middle.style.setProperty("--lp-around", `${around}px`);
    // The style sheet gives the panel's whole height as a length that takes no room.
    const whole = Number.parseFloat(getComputedStyle(body).outlineOffset);
    const height = whole - around - (stage.offsetHeight - room.offsetHeight);
    const heading = plots.querySelector<HTMLElement>("figure:not([hidden]) figcaption");
    const above = (heading?.offsetHeight ?? 0) + (MARGIN.top + MARGIN.bottom) * em + 1;
    const count = Math.max(this.count, 1);
    const grids = (narrow ? [Math.min(count, 2)] : range(count, 0, -1)).map((columns) => {
      const widest = room.clientWidth / columns - (MARGIN.left + MARGIN.right) * em - 1;
      const tallest = narrow ? 0.45 * whole : height / Math.ceil(count / columns) - above;
      return { columns, widest, height, side: Math.min(widest, tallest, SIDE.most * em) };
    });
    const best = greatest(grids, ({ side }) => Math.min(side, SIDE.ample * em)) ?? grids[0];
    const forLegend = height - (beside === "controls" ? deck.offsetHeight : 0);
    const seen = Math.max(forLegend, legend.clientHeight);
    const hidden = beside === "nothing" ? 0 : 1 - seen / legend.scrollHeight;
    const fits = beside !== "controls" || forLegend >= Math.min(legend.scrollHeight, 14 * em);
    return { ...best, hidden, side: fits ? best.side : 0 };
  }

  /** As few rows as the longest label allows, and those equally full. */
  private balanceSliders(): void {
    const { sliders } = this.parts;
    const labels = [...sliders.querySelectorAll<HTMLElement>(":not([hidden]) > .lp-slider-name")];
    sliders.style.setProperty("--columns", "1");
    const em = Number.parseFloat(getComputedStyle(sliders).fontSize);
    const cell = Math.max(...labels.map((label) => label.offsetWidth + 4.4 * em), 11 * em);
    const rows = Math.ceil(
      labels.length / Math.max(Math.floor((sliders.clientWidth + 0.9 * em) / cell), 1),
    );
    sliders.style.setProperty("--columns", String(Math.ceil(labels.length / rows) || 1));
  }
}

/** The panel's parts, put together. */

import { WhereAmI } from "../activities/where-am-i";
import { Caption } from "../controls/caption";
import type { Context } from "../controls/context";
import { Drawer } from "../controls/drawer";
import { Gallery } from "../controls/gallery";
import { Sheet } from "../controls/sheet";
import { Sliders } from "../controls/sliders";
import { Toolbar } from "../controls/toolbar";
import type { Tools } from "../controls/tools";
import { element, setAttribute, show } from "../dom";
import { exportActions } from "../download/actions";
import { BeyondEquality } from "../readouts/beyond-equality";
import { ColourKey } from "../readouts/colour-key";
import { RankFinding, ShareFinding, SwapFinding } from "../readouts/findings";
import { HelpLine } from "../readouts/help-line";
import { Legend } from "../readouts/legend";
import { Parts } from "../readouts/parts";
import { Readout, type Status } from "../readouts/readout";
import { TaxFinding } from "../readouts/taxes";
import { Sampling } from "../sampling";
import { isTaxed, populationOf } from "../state/scenes";
import type { State } from "../state/state";
import { Player } from "../tour/player";
import type { View } from "../views/view";
import { Fit } from "./fit";
import { OUT_OF_DATE, WAITING } from "./status";

const INVITATION =
  "Drag ρ: each resource alone stays as unequal as it was, yet the Gini of both moves.";

export class Layout {
  private readonly taxes = new TaxFinding();
  private readonly parts = new Parts();
  private readonly sheet = new Sheet(this.context.root);
  private readonly exports = exportActions(this.context, this.sheet, this.current);
  private readonly stopPlaying = (): void => {
    for (const part of [this.sliders, this.caption.groups]) part.stop();
  };
  private readonly sliders = new Sliders(this.context, this.redraw);
  private readonly player = new Player(this.context, this.stopPlaying);
  private readonly you = new WhereAmI(this.redraw);
  private readonly toolbar = new Toolbar(
    this.context,
    this.sheet,
    this.exports,
    this.stopPlaying,
    this.player.start,
  );
  private readonly caption = new Caption(this.context);
  readonly gallery = new Gallery(this.context, this.tools, this.redraw);
  private readonly sampling = new Sampling(this.context, this.redraw);
  private readonly readout = new Readout(this.context, this.sampling.margin);
  readonly legend = new Legend(this.context, this.redraw, this.sampling.chance);
  private readonly drawer = new Drawer(this.context, this.redraw, this.sliders.link);
  private readonly notes = [
    new ColourKey(),
    new RankFinding(),
    new SwapFinding(this.context, this.tools),
    new ShareFinding(this.context),
    new BeyondEquality(this.context),
  ];
  private readonly help = new HelpLine(this.context.root);
  private readonly fit: Fit;

  constructor(
    private readonly context: Context,
    private readonly tools: Tools,
    private readonly current: () => View,
    private readonly redraw: () => void,
  ) {
    const { root, notice, rest, signal } = context;
    signal.addEventListener("abort", () => this.sheet.close());
    this.legend.element.append(this.parts.element);

    const { caption, sampling } = this;
    const about = element("div.lp-about.lp-row.lp-muted", caption, sampling.mark, caption.whatIf);
    const room = element("div.lp-room", this.gallery);
    const notes = element("div.lp-notes", ...this.notes, this.you);
    const deck = element("div.lp-controls.lp-row", this.sliders, this.readout);
    const rows = [about, notice, room, notes, this.legend, deck, this.drawer];
    const stage = element("div.lp-stage", ...rows);
    const main = element("div.lp-main.lp-row", this.player, stage);
    const middle = element("div.lp-middle", main, this.sheet);
    const footer = element("div.lp-footer.lp-row", this.help, this.you.button, this.drawer.opener);
    const body = element("div.lp-body.lp-column", this.toolbar, middle, footer);
    root.append(body);
    const placed = [this.gallery, this.sliders, this.readout, this.legend];
    const [plots, sliders, readout, legend] = placed.map((part) => part.element);
    this.fit = new Fit(
      { root, body, middle, stage, room, deck, plots, sliders, readout, legend },
      [this.toolbar.element, about, notes, legend, deck, this.drawer.element],
      () => rest.held,
      signal,
    );
  }

  showControls(state: State): void {
    const population = populationOf(state);
    setAttribute(this.context.root, "data-step", state.step);
    setAttribute(this.context.root, "data-resources", population.names.length);
    this.player.update(state);
    this.toolbar.update(state);
    this.caption.update(state);
    // A step says what is on show in its own words, but real data keep their account.
    show(this.caption.element, !state.step || population.dataset.kind === "data");
    this.gallery.update(state);
    this.sliders.update(state, population);
    this.drawer.update(state);
    show(this.readout.element, state.controls.includes("readout"));
  }

  /** For a change that needs no solve, and must not wait for the next frame. */
  showIndex(state: State, view: View, status: Status): void {
    this.readout.update(view, status);
    this.sampling.update(state, view);
  }

  showResults(state: State, view: View, status: Status): void {
    this.toolbar.pin.disabled = status === OUT_OF_DATE;
    this.showIndex(state, view, status);
    this.legend.update(state, view);
    for (const note of [...this.notes, this.parts]) note.update(state, view);
    this.taxes.update(state, view, this.sliders.showsTaxes);
    // Beside the scene before tax, the findings take no room from the plots.
    const next = state.controls.includes("tax") ? this.parts.element : this.you.element;
    if (next.previousSibling !== this.taxes.element) next.before(this.taxes.element);
    const placed = this.you.placed(state, view);
    const { step, _dataset } = state;
    const content = [step, _dataset, view.pins.length, this.sliders.count, ...view.scene.names];
    this.fit.update(this.gallery.count, ...content);
    this.gallery.draw(placed);
    this.help.update(status === WAITING ? status.help : usualHelp(state, view), status === WAITING);
  }
}

function usualHelp({ step, controls, sigma1, sigma2 }: State, { population, scene }: View): string {
  const invites =
    !population.points && !isTaxed(scene) && controls.includes("rho") && sigma1 && sigma2;
  return invites && !step ? INVITATION : "Point at anything to see what it means.";
}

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

/** Something that says a line under the plots. */
interface Note {
  element: HTMLElement;
  update(state: State, view: View): void;
}

export class Layout {
  readonly gallery: Gallery;
  readonly legend: Legend;
  private readonly readout: Readout;
  private readonly player: Player;
  private readonly toolbar: Toolbar;
  private readonly caption: Caption;
  private readonly sliders: Sliders;
  private readonly drawer: Drawer;
  private readonly notes: Note[];
  private readonly taxes = new TaxFinding();
  private readonly parts = new Parts();
  private readonly you: WhereAmI;
  private readonly sampling: Sampling;
  private readonly help: HelpLine;
  private readonly fit: Fit;

  constructor(
    private readonly context: Context,
    tools: Tools,
    current: () => View,
    redraw: () => void,
  ) {
    const { root, notice, rest, signal } = context;
    const sheet = new Sheet(root);
    signal.addEventListener("abort", () => sheet.close());
    this.sliders = new Sliders(context, redraw);
    const stopPlaying = () => {
      for (const part of [this.sliders, this.caption.groups]) part.stop();
    };
    this.player = new Player(context, stopPlaying);
    const exports = exportActions(context, sheet, current);
    this.you = new WhereAmI(redraw);
    this.toolbar = new Toolbar(context, sheet, exports, stopPlaying, this.player.start);
    this.caption = new Caption(context);
    this.gallery = new Gallery(context, tools, redraw);
    this.sampling = new Sampling(context, redraw);
    this.readout = new Readout(context, this.sampling.margin);
    this.legend = new Legend(context, redraw, this.sampling.chance);
    this.legend.element.append(this.parts.element);
    this.drawer = new Drawer(context, redraw, this.sliders.link);
    this.notes = [
      ...[new ColourKey(), new RankFinding()],
      ...[new SwapFinding(context, tools), new ShareFinding(context), new BeyondEquality(context)],
    ];
    this.help = new HelpLine(root);

    const about = element(
      "div.lp-about.lp-row",
      this.caption,
      this.sampling.mark,
      this.caption.whatIf,
    );
    const room = element("div.lp-room", this.gallery);
    const notes = element("div.lp-notes", ...this.notes, this.you);
    const deck = element("div.lp-controls.lp-row", this.sliders, this.readout);
    const stage = element(
      "div.lp-stage",
      about,
      notice,
      room,
      notes,
      this.legend,
      deck,
      this.drawer,
    );
    const middle = element(
      "div.lp-middle",
      element("div.lp-main.lp-row", this.player, stage),
      sheet,
    );
    const footer = element("div.lp-footer.lp-row", this.help, this.you.button, this.drawer.opener);
    const body = element("div.lp-body", this.toolbar, middle, footer);
    root.append(body);
    const [plots, sliders, legend] = [this.gallery, this.sliders, this.legend].map(
      (part) => part.element,
    );
    this.fit = new Fit(
      { root, body, middle, stage, room, plots, sliders, deck, legend },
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

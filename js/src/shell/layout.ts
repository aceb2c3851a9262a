/** The panel's parts, put together. */

import { Caption } from "../controls/caption";
import type { Context } from "../controls/context";
import { Gallery } from "../controls/gallery";
import { Sheet } from "../controls/sheet";
import { Sliders } from "../controls/sliders";
import { Toolbar } from "../controls/toolbar";
import type { Tools } from "../controls/tools";
import { element, setAttribute, show } from "../dom";
import { exportActions } from "../download/actions";
import { ColourKey } from "../readouts/colour-key";
import { ShareFinding, SwapFinding } from "../readouts/findings";
import { HelpLine } from "../readouts/help-line";
import { Legend } from "../readouts/legend";
import { Readout, type Status } from "../readouts/readout";
import { Sampling } from "../sampling";
import { isWhatIf, populationOf, sceneOf } from "../state/scenes";
import type { State } from "../state/state";
import { Player } from "../tour/player";
import type { View } from "../views/view";
import { shareHeight } from "./fit";
import { OUT_OF_DATE, WAITING } from "./status";

const INVITATION =
  "Drag ρ: each resource alone stays as unequal as it was, yet the Gini of both moves.";

export class Layout {
  readonly gallery: Gallery;
  readonly legend: Legend;
  private readonly readout: Readout;
  private readonly player: Player;
  private readonly toolbar: Toolbar;
  private readonly caption: Caption;
  private readonly colours = new ColourKey();
  private readonly sliders: Sliders;
  private readonly share: ShareFinding;
  private readonly swap: SwapFinding;
  private readonly sampling: Sampling;
  private readonly help: HelpLine;

  constructor(
    private readonly context: Context,
    tools: Tools,
    current: () => View,
    redraw: () => void,
  ) {
    const { root, notice, signal } = context;
    const sheet = new Sheet(root);
    signal.addEventListener("abort", () => sheet.close());
    this.sliders = new Sliders(context);
    const stopPlaying = () => {
      for (const part of [this.sliders, this.caption.groups]) part.stop();
    };
    this.player = new Player(context, stopPlaying);
    const exports = exportActions(context, sheet, current);
    this.toolbar = new Toolbar(context, sheet, exports, stopPlaying, [this.player.start]);
    this.caption = new Caption(context);
    this.gallery = new Gallery(context, tools, redraw);
    this.sampling = new Sampling(context, redraw);
    this.readout = new Readout(context, this.sampling.margin);
    this.legend = new Legend(context, redraw, this.sampling.chance);
    this.share = new ShareFinding(context);
    this.swap = new SwapFinding(context, tools);
    this.help = new HelpLine(root);

    const box = (name: string, ...parts: { element: HTMLElement }[]) => ({
      element: element("div", { class: `lp-${name}` }, ...parts.map((part) => part.element)),
    });
    const inStage = [
      box("about", this.caption, box("aside", this.colours, { element: this.sampling.mark })),
      notice,
      this.gallery,
      ...[this.swap, this.share, this.legend],
      box("controls", ...this.sliders.columns.map((element) => ({ element })), this.readout),
    ];
    const stage = box("stage", ...inStage);
    const middle = box("middle", box("main", this.player, stage), sheet);
    const footer = box("footer", this.help, this.gallery.chips);
    const body = box("body", this.toolbar, middle, footer);
    root.append(body.element);
    shareHeight(
      {
        body: body.element,
        middle: middle.element,
        stage: stage.element,
        plots: this.gallery.element,
      },
      [this.toolbar, footer, ...inStage].flatMap((part) =>
        part === this.gallery ? [] : part.element,
      ),
      signal,
    );
  }

  showControls(state: State): void {
    const scene = sceneOf(state);
    const population = populationOf(state, scene);
    setAttribute(this.context.root, "data-step", state.step);
    this.player.update(state);
    this.toolbar.update(state, isWhatIf(population, scene));
    this.caption.update(state);
    // A step says what is on show in its own words, but real data keep their account.
    show(this.caption.element, !state.step || population.dataset.kind === "data");
    this.gallery.update(state);
    this.sliders.update(state, population);
    show(this.readout.element, state.controls.includes("readout"));
  }

  /** For a change that needs no solve, and must not wait for the next frame. */
  showIndex(state: State, view: View, status: Status): void {
    this.readout.update(view, status);
    this.sampling.update(state, view);
  }

  showResults(state: State, view: View, status: Status): void {
    this.toolbar.pin.disabled = status === OUT_OF_DATE;
    this.colours.update(state, view);
    this.showIndex(state, view, status);
    this.legend.update(state, view);
    this.share.update(state, view);
    this.swap.update(view);
    this.gallery.draw(view);
    this.help.update(status === WAITING ? status.help : usualHelp(state, view), status === WAITING);
  }
}

function usualHelp({ step, controls, sigma1, sigma2 }: State, { population }: View): string {
  const invites =
    population.dataset.kind === "lognormal" && controls.includes("rho") && sigma1 && sigma2;
  return invites && !step ? INVITATION : "Point at anything to see what it means.";
}

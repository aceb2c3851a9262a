/** The panel's parts, put together. */

import { Caption } from "../controls/caption";
import type { Context } from "../controls/context";
import { Gallery } from "../controls/gallery";
import { HelpLine } from "../controls/help-line";
import { Legend } from "../controls/legend";
import { Sheet } from "../controls/sheet";
import { AversionSliders, ShapeSliders } from "../controls/sliders";
import { Toolbar } from "../controls/toolbar";
import { element, show } from "../dom";
import { exportActions } from "../download/actions";
import { isWhatIf, originOf } from "../state/scenes";
import { type State, sceneOf } from "../state/state";
import { Readout, type Status } from "../views/readout";
import type { View } from "../views/view";
import { OUT_OF_DATE, WAITING } from "./status";

const INVITATION = "Drag ρ: each resource alone stays as unequal as it was, yet the S-Gini moves.";

export class Layout {
  readonly gallery: Gallery;
  readonly legend: Legend;
  readonly readout = new Readout();
  private readonly toolbar: Toolbar;
  private readonly caption: Caption;
  private readonly shape: ShapeSliders;
  private readonly aversion: AversionSliders;
  private readonly help: HelpLine;

  constructor(context: Context, current: () => View, redraw: () => void) {
    const { root, notice, signal } = context;
    const sheet = new Sheet(root);
    signal.addEventListener("abort", () => sheet.close());
    this.shape = new ShapeSliders(context);
    this.aversion = new AversionSliders(context);
    this.toolbar = new Toolbar(context, sheet, exportActions(context, sheet, current), () => {
      this.shape.stop();
      this.aversion.stop();
    });
    this.caption = new Caption(context);
    this.gallery = new Gallery(context, redraw);
    this.legend = new Legend(context, redraw);
    this.help = new HelpLine(root);
    root.append(
      element(
        "div",
        { class: "lp-body" },
        ...[
          this.toolbar.element,
          sheet.element,
          this.caption.element,
          notice.element,
          this.gallery.top,
        ],
        element(
          "div",
          { class: "lp-controls" },
          this.shape.element,
          this.aversion.element,
          this.readout.element,
        ),
        this.legend.element,
        element("div", { class: "lp-footer" }, this.help.element, this.gallery.chips.element),
        this.gallery.below,
      ),
    );
  }

  showControls(state: State): void {
    const scene = sceneOf(state);
    const origin = originOf(state, scene);
    this.toolbar.update(state, isWhatIf(origin, scene));
    this.caption.update(state);
    this.gallery.update(state);
    this.shape.update(state, origin);
    this.aversion.update(state, origin);
    show(this.readout.element, state.controls.includes("readout"));
  }

  showResults(state: State, view: View, status: Status): void {
    this.toolbar.pin.disabled = status === OUT_OF_DATE;
    this.gallery.draw(view);
    this.readout.update(view, status);
    this.legend.update(state, view);
    const { kind } = view.origin.source;
    const invites =
      kind === "lognormal" && state.controls.includes("rho") && state.sigma1 && state.sigma2;
    const usual = invites ? INVITATION : "Point at anything to see what it means.";
    this.help.update(status === WAITING ? status.help : usual, status === WAITING);
  }
}

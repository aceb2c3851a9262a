/** One view of the panel: from changes of state to painted frames. */

import { Notice } from "../controls/notice";
import { Tools } from "../controls/tools";
import { changeDetector, element, messageOf, setAttribute } from "../dom";
import { measureScreen } from "../host/appearance";
import type { Model } from "../host/model";
import { Python } from "../host/python";
import { Rest } from "../host/rest";
import { shieldFromShortcuts } from "../host/shortcuts";
import { Store } from "../host/store";
import { showsParts } from "../readouts/parts";
import type { Status } from "../readouts/readout";
import { Finals, type Wanted } from "../results/finals";
import { Frames } from "../results/frames";
import { Refiner } from "../results/refining/refiner";
import { isHeldWhole } from "../state/datasets";
import { asShown } from "../state/one-resource";
import { pair } from "../state/parameters";
import { datasetOf, isTaxed, populationOf, sceneKey, sceneOf } from "../state/scenes";
import { CSS } from "../styles";
import { applyTheme, LIGHT, type Theme, watchTheme } from "../views/theme";
import type { View } from "../views/view";
import { beforeTax, pinsOnShow, rivalOf, settingsOf, viewOf, yearsOnShow } from "./build-view";
import { Layout } from "./layout";
import { OUT_OF_DATE, statusOf, WAITING } from "./status";

/** A notebook with Python, a notebook or site without it, or a page of the panel's own. */
export type Host = "python" | "no-python" | "page";

export class Panel {
  readonly root = element(
    "div.lorenz-panel",
    { tabindex: -1, "data-state": "preview" },
    element("style", CSS),
  );
  private readonly redraw = () => {
    if (!this.signal.aborted) this.frameRequest ||= requestAnimationFrame(() => this.draw());
  };
  private readonly notice = new Notice();
  private readonly tools = new Tools(this.redraw);
  private readonly refiner = new Refiner(() => this.store.state, this.signal);
  private readonly layout: Layout;
  private theme = LIGHT;
  private shown: { view: View; status: Status } | null = null;
  private scene = "";
  /** Whether the scene has changed since the controls were last at rest. */
  private reshaping = false;
  private frameRequest = 0;
  private readonly datasetsChanged = changeDetector();
  private readonly store = new Store(this.model, () => this.changed(), this.signal);
  private readonly python =
    this.host === "python"
      ? new Python(this.model, () => this.overdueChanged(), this.signal)
      : null;
  private readonly rest = new Rest(() => this.rested(), this.signal);
  private readonly finals = new Finals(this.python, () => this.wanted(), this.redraw, this.refiner);
  private readonly frames = new Frames(this.finals);

  constructor(
    private readonly model: Model,
    private readonly host: Host,
    private readonly signal: AbortSignal,
  ) {
    const { root, store, python, rest, notice } = this;
    if (host === "page") root.dataset.page = "";
    else measureScreen(root);
    const context = { root, store, python, rest, notice, signal };
    this.layout = new Layout(context, this.tools, () => this.view(), this.redraw);
    this.layout.showControls(asShown(store.state));

    shieldFromShortcuts(root, signal);
    this.useTheme(LIGHT);
    watchTheme(root, (theme) => theme === this.theme || this.useTheme(theme), signal);
    rest.holdWhilePressed(root, "input[type=range], .lp-surface");
    signal.addEventListener("abort", () => {
      cancelAnimationFrame(this.frameRequest);
      root.remove();
    });
    this.changed();
  }

  /** Whether the user would lose something if this view were replaced now. */
  get inUse(): boolean {
    const busy = ":fullscreen, :has(.lp-sheet:not([hidden]), [aria-expanded=true][aria-haspopup])";
    return this.rest.held || this.root.matches(busy);
  }

  private changed(): void {
    const state = asShown(this.store.state);
    const scene = sceneKey(sceneOf(state));
    // A δ that plays on must not keep a new scene from coming to rest.
    if (scene !== this.scene || !this.reshaping) this.rest.moved();
    // A request may have overtaken the rows of a typed table, which Python now has.
    if (this.datasetsChanged(state._datasets)) this.finals.forgetFailures();
    if (scene !== this.scene) {
      [this.scene, this.reshaping] = [scene, true];
      this.root.dataset.state = "preview";
      this.finals.forgetFailures();
    } else if (this.shown) {
      // At once, so that a final mark never stands beside the index of an earlier δ.
      this.layout.showIndex(state, { ...this.shown.view, ...settingsOf(state) }, this.shown.status);
    }
    this.redraw();
  }

  /** While Python is silent, the browser works out what it can. */
  private overdueChanged(): void {
    this.finals.fetch();
    this.redraw();
  }

  private rested(): void {
    this.reshaping = false;
    this.finals.fetch();
    this.store.rest();
    this.redraw();
  }

  private wanted(): Wanted | null {
    const state = asShown(this.store.state);
    if (this.rest.moving) return null;
    const pins = pinsOnShow(state);
    const against = rivalOf(pins, this.layout.legend.against);
    const deltas = showsParts(state, against) ? pair(state, "delta") : undefined;
    const years = yearsOnShow(state).filter((group) => !isHeldWhole(datasetOf(state), group));
    const needsUntaxed = populationOf(state).points?.areRows === false && isTaxed(state);
    const scenes = needsUntaxed ? [...pins, beforeTax(state)] : pins;
    return { scene: sceneOf(state), rank: state.rank, pins: scenes, against, deltas, years };
  }

  private view(): View {
    const { frames, tools, theme } = this;
    // A drag through a position that was solved before must not flash its final picture.
    const mayBeFinal = !(this.reshaping && this.rest.held);
    const { against, boldAlpha } = this.layout.legend;
    const circumstances = { frames, tools, theme, against, boldAlpha, mayBeFinal };
    const view = viewOf(asShown(this.store.state), circumstances);
    return { ...view, hover: this.layout.gallery.hovered(view) };
  }

  private draw(): void {
    this.frameRequest = 0;
    this.frames.begin(this.reshaping && this.rest.held);
    const state = asShown(this.store.state);
    let problem = this.finals.failure(sceneOf(state)) ?? null;
    try {
      this.layout.showControls(state);
      const view = this.view();
      const status = this.python?.overdue
        ? WAITING
        : statusOf(view, this.finals.expects(view.scene));
      this.shown = { view, status };
    } catch (error) {
      problem ??= messageOf(error);
      this.shown &&= { view: { ...this.shown.view, theme: this.theme }, status: OUT_OF_DATE };
    }
    this.notice.standingProblem(problem);
    if (!this.shown) return;
    const { view, status } = this.shown;
    this.layout.showResults(state, view, status);
    const final = view.frame.final && status !== OUT_OF_DATE;
    setAttribute(this.root, "data-state", final ? "final" : "preview");
  }

  private useTheme(theme: Theme): void {
    this.theme = theme;
    applyTheme(this.root, theme);
    this.redraw();
  }
}

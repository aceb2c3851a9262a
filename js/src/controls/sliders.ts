/** The columns of controls under the plots. */

import { changeDetector, element, explained, show } from "../dom";
import { both } from "../engine/cloud";
import { toggled } from "../state/changes";
import { isTaxed, type Origin } from "../state/scenes";
import { type State, sceneOf } from "../state/state";
import { Chips } from "./chips";
import type { Context } from "./context";
import { Slider } from "./slider";

const SUBSCRIPTS = ["₁", "₂"];
const LARGEST_LOGNORMAL_SIGMA = 4;
const LARGEST_DELTA = 100;
const ALPHAS = [0.3, 0.5, 0.6, 0.8, 0.9, 0.95];

export class ShapeSliders {
  readonly element: HTMLElement;
  private readonly rho: Slider;
  private readonly sigmas;
  private readonly presetChanged = changeDetector();

  constructor(context: Context) {
    const { store } = context;
    const help = "Correlation: whether those who have more of one resource have more of the other.";
    const spec = { name: "rho", symbol: "ρ", word: "correlation", help, min: -1, digits: 2 };
    this.rho = new Slider(context, spec, (rho) => store.update({ rho }));
    this.sigmas = both((j) => {
      const name = `sigma${j + 1}`;
      const help =
        "Dispersion: how far apart people are in this resource, as the standard deviation of its logarithm.";
      const spec = {
        name,
        symbol: `σ${SUBSCRIPTS[j]}`,
        word: "spread of",
        resource: j,
        help,
        min: 0,
        digits: 2,
      };
      return new Slider(context, spec, (sigma) => store.update({ [name]: sigma }));
    });
    this.element = element(
      "div",
      { class: "lp-column" },
      ...[this.rho, ...this.sigmas].map((slider) => slider.element),
    );
  }

  stop(): void {
    for (const slider of [this.rho, ...this.sigmas]) slider.stop();
  }

  update(state: State, { source, points, rho, sigma }: Origin): void {
    if (this.presetChanged(state._preset)) this.stop();
    const shows = { rho: state.controls.includes("rho"), sigma: state.controls.includes("sigma") };
    show(this.element, shows.rho || shows.sigma);
    show(this.rho.element, shows.rho);
    this.rho.update({ value: state.rho, max: 1, observed: points && rho });
    both((j) => {
      const value = j ? state.sigma2 : state.sigma1;
      const reach = Math.max(2.5, value, points ? sigma[j] + 0.5 : 0);
      const allEqual = points !== null && sigma[j] === 0;
      show(this.sigmas[j].element, shows.sigma);
      this.sigmas[j].update({
        value,
        max: Math.ceil(2 * reach) / 2,
        limit: points ? Math.max(10, reach) : LARGEST_LOGNORMAL_SIGMA,
        label: source.names[j],
        observed: points && sigma[j],
        stuck: allEqual
          ? "All who have any of this have the same, so no power spreads them."
          : null,
      });
    });
  }
}

export class AversionSliders {
  readonly element: HTMLElement;
  private readonly link: HTMLElement;
  private readonly deltas;
  private readonly alphas: Chips<number>;
  private readonly offered = new Set(ALPHAS);
  private readonly linked = element("input", {
    type: "checkbox",
    name: "linked",
    checked: true,
    ...explained("Move both δ together."),
  });

  constructor(context: Context) {
    const { store } = context;
    this.deltas = both((j) => {
      const name = `delta${j + 1}`;
      const help =
        "Inequality aversion: how much more the lowest ranks count. At 2 the index is the Gini.";
      const spec = {
        name,
        symbol: `δ${SUBSCRIPTS[j]}`,
        word: "aversion,",
        resource: j,
        help,
        min: 1,
        digits: 1,
      };
      return new Slider(context, spec, (delta) =>
        store.update(this.linked.checked ? { delta1: delta, delta2: delta } : { [name]: delta }),
      );
    });
    this.linked.addEventListener("change", () => {
      if (this.linked.checked) store.update({ delta2: store.state.delta1 });
    });
    this.link = element("label", { class: "lp-check" }, this.linked, "same δ");
    this.alphas = new Chips("α-curves", element("span", { class: "lp-symbol" }, "α"), (alpha) =>
      store.update({ alphas: toggled(store.state.alphas, alpha).sort((a, b) => a - b) }),
    );
    this.element = element(
      "div",
      { class: "lp-column lp-wide" },
      ...this.deltas.map((slider) => slider.element),
      element("div", { class: "lp-row" }, this.alphas.element, this.link),
    );
  }

  stop(): void {
    for (const slider of this.deltas) slider.stop();
  }

  update({ controls, delta1, delta2, alphas }: State, { source }: Origin): void {
    const shows = { delta: controls.includes("delta"), alpha: controls.includes("alpha") };
    show(this.element, shows.delta || shows.alpha);
    show(this.link, shows.delta);
    show(this.alphas.element, shows.alpha);
    if (delta1 !== delta2) this.linked.checked = false;
    const max = Math.max(10, Math.ceil(delta1), Math.ceil(delta2));
    both((j) => {
      show(this.deltas[j].element, shows.delta);
      this.deltas[j].update({
        value: j ? delta2 : delta1,
        max,
        limit: LARGEST_DELTA,
        label: source.names[j],
      });
    });

    // A level set from Python keeps its button for a while after it is switched off.
    for (const alpha of this.offered) {
      if (this.offered.size > 9 && !ALPHAS.includes(alpha)) this.offered.delete(alpha);
    }
    for (const alpha of alphas) this.offered.add(alpha);
    const help =
      "Draw the curve of this level α. The middle one of those chosen is bold, and is set against equality and the pins.";
    const offered = [...this.offered].sort((a, b) => a - b);
    this.alphas.update(
      offered.map((value) => ({ value, label: String(value), help })),
      alphas,
    );
  }
}

export class TaxSliders {
  readonly element: HTMLElement;
  private readonly rates;
  private readonly subjectChanged = changeDetector();
  private wasTaxed = false;

  constructor(context: Context) {
    this.rates = both((j) => {
      const name = `tax${j + 1}`;
      const help =
        "A flat tax: everyone pays this fraction of the resource, and all get an equal part back.";
      const spec = {
        name,
        symbol: `t${SUBSCRIPTS[j]}`,
        word: "tax on",
        resource: j,
        help,
        min: 0,
        digits: 2,
      };
      return new Slider(context, spec, (rate) => context.store.update({ [name]: rate }));
    });
    this.element = element(
      "div",
      { class: "lp-column" },
      ...this.rates.map((rate) => rate.element),
    );
  }

  stop(): void {
    for (const slider of this.rates) slider.stop();
  }

  update(state: State, { source }: Origin): void {
    // A tax is never in force unseen, and its sliders must not vanish as they pass through 0.
    if (this.subjectChanged(source.family, state._preset, state.step)) this.wasTaxed = false;
    this.wasTaxed ||= isTaxed(sceneOf(state));
    show(this.element, this.wasTaxed || state.controls.includes("tax"));
    both((j) => {
      const value = j ? state.tax2 : state.tax1;
      this.rates[j].update({ value, max: 1, label: source.names[j] });
    });
  }
}

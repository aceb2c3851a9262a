/** The sliders of the parameters, in a column for each of: the shape, a policy, and the index. */

import { changeDetector, element, explained, show } from "../dom";
import { toggled } from "../state/changes";
import { type Population, sigmaLimit } from "../state/datasets";
import { PARAMETERS, type Parameter, type ParameterName } from "../state/parameters";
import type { State } from "../state/state";
import { Chips } from "./chips";
import type { Context } from "./context";
import { Slider, type SliderState } from "./slider";

const ALPHAS = [0.3, 0.5, 0.6, 0.8, 0.9, 0.95];

export class Sliders {
  readonly columns = [0, 1, 2].map(() => element("div", { class: "lp-column" }));
  private readonly sliders: Slider[];
  private readonly linked = element("input", {
    type: "checkbox",
    name: "linked",
    checked: true,
    ...explained("Move both δ together."),
  });
  private readonly link = element("label", { class: "lp-check" }, this.linked, "same δ");
  private readonly alphas: Chips<number>;
  private readonly offered = new Set(ALPHAS);
  /** The controls of policies that have been in force since these data came on show. */
  private readonly used = new Set<string>();
  private readonly sceneChanged = changeDetector();
  private readonly presetChanged = changeDetector();

  constructor(context: Context) {
    const { store } = context;
    this.sliders = PARAMETERS.map((parameter) => {
      const { name, reshapes, observed } = parameter;
      const slider = new Slider(context, parameter, (value) =>
        store.update(
          !reshapes && this.linked.checked ? { delta1: value, delta2: value } : { [name]: value },
        ),
      );
      this.columns[observed ? 0 : reshapes ? 1 : 2].append(slider.element);
      return slider;
    });
    this.linked.addEventListener("change", () => {
      if (this.linked.checked) store.update({ delta2: store.state.delta1 });
    });
    this.alphas = new Chips("α-curves", element("span", { class: "lp-symbol" }, "α"), (alpha) =>
      store.update({ alphas: toggled(store.state.alphas, alpha).sort((a, b) => a - b) }),
    );
    this.columns[2].classList.add("lp-wide");
    this.columns[2].append(element("div", { class: "lp-row" }, this.alphas.element, this.link));
  }

  stop(): void {
    for (const slider of this.sliders) slider.stop();
  }

  update(state: State, population: Population): void {
    const { controls, alphas } = state;
    if (this.presetChanged(state._preset)) this.stop();
    // A tax is never in force unseen, and its sliders must not vanish as they pass through 0.
    if (this.sceneChanged(state._dataset, state._preset, state.step)) this.used.clear();
    for (const { name, control, reshapes, observed, default: none } of PARAMETERS) {
      if (reshapes && !observed && state[name] !== none) this.used.add(control);
    }
    if (state.delta1 !== state.delta2) this.linked.checked = false;
    PARAMETERS.forEach((parameter, k) => {
      const { control } = parameter;
      show(this.sliders[k].element, controls.includes(control) || this.used.has(control));
      this.sliders[k].update(sliderState(parameter, state, population));
    });
    show(this.link, controls.includes("delta"));
    show(this.alphas.element, controls.includes("alpha"));
    for (const column of this.columns) {
      show(column, column.querySelector(":is(.lp-slider, .lp-chips):not([hidden])") !== null);
    }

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

function sliderState(parameter: Parameter, state: State, population: Population): SliderState {
  const { name, stem, resource, track, max } = parameter;
  const own: Partial<Record<ParameterName, number>> = population.points ? population.observed : {};
  const [value, observed] = [state[name], own[name] ?? null];
  const label = resource === null ? "" : population.names[resource];
  if (stem !== "sigma") {
    return { value, observed, label, max: Math.max(track, Math.ceil(value)), limit: max };
  }
  const limit = sigmaLimit(population, resource ?? 0);
  const reach = Math.max(track, value, (observed ?? 0) + 0.5);
  const stuck = limit ? null : "All who have any of this have the same, so no power spreads them.";
  const typed = Math.min(limit, Math.max(10, reach));
  return { value, observed, label, max: Math.ceil(2 * reach) / 2, limit: typed, stuck };
}

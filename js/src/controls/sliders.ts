/** A slider for each parameter that is on offer. */

import { changeDetector, checkbox, element, show } from "../dom";
import { order } from "../engine/cloud";
import { type Population, sigmaLimit } from "../state/datasets";
import { isAlone } from "../state/one-resource";
import { NO_POLICY, PARAMETERS, type Parameter, type ParameterName } from "../state/parameters";
import type { State } from "../state/state";
import type { Context } from "./context";
import { Slider, type SliderState } from "./slider";

/** While both resources have the same δ, its first slider stands for the two. */
const BOTH_DELTAS = { symbol: "δ", label: "aversion", resource: null };

export class Sliders {
  readonly element = element("div.lp-sliders");
  /** How many are on show. */
  count = 0;
  private readonly sliders: Slider[];
  readonly link: HTMLElement;
  private readonly linked: HTMLInputElement;
  /** The controls of policies that have been in force since these data came on show. */
  private readonly used = new Set<string>();
  private readonly sceneChanged = changeDetector();
  private readonly presetChanged = changeDetector();

  constructor(context: Context, redraw: () => void) {
    const { store } = context;
    this.sliders = PARAMETERS.map(
      (parameter) =>
        new Slider(context, parameter, (value) => {
          const both = parameter.stem === "delta" && this.linked.checked;
          store.update(both ? { delta1: value, delta2: value } : { [parameter.name]: value });
        }),
    );
    // Each tax stands beside its threshold, and all four fill a row.
    const place = ({ name, resource }: Parameter) => (name in NO_POLICY ? Number(resource) : 2);
    this.element.append(...order(PARAMETERS.map(place)).map((k) => this.sliders[k].element));
    const help = "Untick this to give each resource an inequality aversion of its own.";
    ({ element: this.link, input: this.linked } = checkbox("linked", "same δ", help, (linked) =>
      linked ? store.update({ delta2: store.state.delta1 }) : redraw(),
    ));
    this.linked.checked = true;
  }

  get showsTaxes(): boolean {
    return !this.sliders[PARAMETERS.findIndex(({ stem }) => stem === "tax")].element.hidden;
  }

  stop(): void {
    for (const slider of this.sliders) slider.stop();
  }

  update(state: State, population: Population): void {
    const { controls, step } = state;
    if (this.presetChanged(state._preset)) this.stop();
    if (this.sceneChanged(state._dataset, state._preset, step, String(controls))) {
      this.used.clear();
      this.linked.checked ||= step > 0;
    }
    // A tax is never in force unseen, and its sliders must not vanish as they pass through 0.
    for (const { name, control, reshapes, observed, default: none } of PARAMETERS) {
      if (reshapes && !observed && state[name] !== none) this.used.add(control);
    }
    if (state.delta1 !== state.delta2) this.linked.checked = false;
    const alone = isAlone(population);
    this.count = 0;
    PARAMETERS.forEach((parameter, k) => {
      const { control, stem, resource } = parameter;
      const linked = stem === "delta" && this.linked.checked;
      const isSpare = (linked || alone) && resource;
      const shown = (controls.includes(control) || this.used.has(control)) && !isSpare;
      show(this.sliders[k].element, shown);
      this.count += Number(shown);
      const own = sliderState(parameter, state, population);
      this.sliders[k].update(linked ? { ...own, ...BOTH_DELTAS } : own);
    });
    show(this.element, this.count > 0);
    show(this.link, !alone && controls.includes("delta") && (!step || controls.includes("views")));
  }
}

function sliderState(parameter: Parameter, state: State, population: Population): SliderState {
  const { name, stem, resource, track, max } = parameter;
  const own: Partial<Record<ParameterName, number>> = population.points ? population.observed : {};
  const [value, observed] = [state[name], own[name] ?? null];
  const named = resource === null ? [] : [population.names[resource]];
  const label = [parameter.label, ...named].join(" ");
  const symbol = isAlone(population) ? parameter.symbol.replace("₁", "") : parameter.symbol;
  const common = { value, observed, label, resource, symbol };
  if (stem !== "sigma") {
    return { ...common, max: Math.max(track, Math.ceil(value)), limit: max };
  }
  const limit = sigmaLimit(population, resource ?? 0);
  const reach = Math.max(track, value, (observed ?? 0) + 0.5);
  const stuck = limit ? null : "All who have any of this have the same, so no power spreads them.";
  const typed = Math.min(limit, Math.max(10, reach));
  return { ...common, max: Math.ceil(2 * reach) / 2, limit: typed, stuck };
}

/** Choosing what to show: a dataset, a preset, or the US survey. */

import { fetchScf, SCF_LABEL } from "../activities/scf";
import { changeDetector, element, show } from "../dom";
import { applied, restore, withPreset } from "../state/changes";
import type { Dataset } from "../state/datasets";
import { presetOnShow } from "../state/scenes";
import type { State } from "../state/state";
import type { Context } from "./context";
import type { Sheet } from "./sheet";

const PRESET = "preset:";
const SCF = "fetch:scf";

/** Tables of one name are told apart by their columns, and then by the order of their loading. */
function distinctLabels(datasets: Dataset[]): string[] {
  const titles = datasets.map(({ label, populations: [{ group }] }) =>
    group === null ? label : `${label}, ${group}`,
  );
  const detailed = datasets.map(({ label, names }, k) => {
    const differs = datasets.some(
      (other) => other.label === label && `${other.names}` !== `${names}`,
    );
    return differs ? `${titles[k]} (${names.join(", ")})` : titles[k];
  });
  // In front, where a long name cannot push the number out of sight.
  const number = (k: number) => datasets[k].id.replace(/\D/g, "");
  return detailed.map((text, k) =>
    titles.indexOf(titles[k]) === titles.lastIndexOf(titles[k]) ? text : `${number(k)}. ${text}`,
  );
}

export class DatasetMenu {
  readonly element = element("select", {
    name: "source",
    "aria-label": "Allocation",
    help: "Choose what the sliders reshape, or a ready-made scene.",
  });
  private readonly offerChanged = changeDetector();

  constructor(
    private readonly context: Context,
    private readonly sheet: Sheet,
  ) {
    this.element.addEventListener("change", () => this.choose(this.element.value));
  }

  update(state: State): void {
    const { _datasets, _presets, controls, people } = state;
    const offers = { data: controls.includes("data"), presets: controls.includes("presets") };
    show(this.element, offers.data || offers.presets);
    if (this.offerChanged(_datasets, offers.presets, offers.data, people.length)) {
      const option = (value: string, label: string) => element("option", { value }, label);
      const own = Object.values(_datasets).filter(({ id }) => !(offers.presets && id in _presets));
      const labels = distinctLabels(own);
      this.element.replaceChildren(...own.map(({ id }, k) => option(id, labels[k])));
      if (offers.data && this.context.python && !own.some(({ scfWave }) => scfWave)) {
        this.element.append(option(SCF, SCF_LABEL));
      }
      const presets = Object.entries(_presets).map(([name, { label }]) => {
        const resized = name === "class" && people.length !== _datasets.class.populations[0].rows;
        return option(PRESET + name, resized ? `A class of ${people.length}` : label);
      });
      if (offers.presets)
        this.element.append(element("optgroup", { label: "Presets" }, ...presets));
    }
    const preset =
      presetOnShow(state)?.settings.source === state._dataset ? state._preset : state._dataset;
    const isPreset = offers.presets && preset in _presets;
    const value = isPreset ? PRESET + preset : state._dataset;
    if (this.element.value !== value) this.element.value = value;
  }

  private choose(value: string): void {
    const { store, python, notice } = this.context;
    const { state } = store;
    notice.clearProblem();
    if (value === SCF && python) {
      this.update(state);
      fetchScf(this.context, python, this.sheet);
      return;
    }
    const name = value.replace(PRESET, "");
    if (name === value && !(name in state._presets)) {
      store.update(applied(state, { preset: "", source: value }));
      return;
    }
    store.update(withPreset(state, name));
    if (state._presets[name].settings.pins && state._pins.some((pin) => !pin.preset)) {
      notice.offerUndo("This preset has replaced your pins with its own.", () =>
        store.update(restore(store.state, state)),
      );
    }
  }
}

/** The scene that a state shows, and what follows from it. */

import { isObserved } from "../engine/allocations/reshape";
import type { Tax } from "../engine/allocations/tax";
import { both, type Pair, remembered } from "../engine/cloud";
import { amount, fixed, percent } from "../format";
import { type Dataset, heldGroup, ofPeople, type Population, unpacked } from "./datasets";
import { OBSERVED, pair, pick, RESHAPING, type Shape } from "./parameters";
import type { Preset, Scene, State } from "./state";

export function datasetOf({ _datasets, _dataset }: State): Dataset {
  return _datasets[_dataset];
}

/** Changes with the dataset or group on show. */
export function dataKey({ _dataset, _group }: State): string {
  return JSON.stringify([_dataset, _group]);
}

export function sceneOf(state: State): Scene {
  const { id, kind, names } = datasetOf(state);
  return {
    dataset: id,
    group: state._group,
    ...pick(state, RESHAPING),
    people: kind === "class" ? state.people : null,
    exact: state.exact,
    names: state._names[id] ?? names,
  };
}

/** Equal for scenes with the same map. Names change no number in it. */
export function sceneKey(scene: Scene): string {
  const { dataset, group, people, exact } = scene;
  return JSON.stringify([dataset, group, people, exact, RESHAPING.map((name) => scene[name])]);
}

/** Equal for pairs of scenes with the same verdict, for which resources are matched by name. */
export function comparisonKey(scene: Scene, other: Scene): string {
  return [scene, other].map((each) => sceneKey(each) + JSON.stringify(each.names)).join();
}

const byNames = remembered((_people: object) => new Map<string, Population>());

/** The same object for as long as its data and names stay, so that plots can tell what changed. */
export function populationOf(state: State, scene = sceneOf(state)): Population {
  const { group, people, names } = scene;
  const dataset = state._datasets[scene.dataset];
  const held = dataset && heldGroup(dataset, group);
  if (!held) throw new RangeError("The panel no longer holds these data. Load them again.");
  const labels = people ? state.labels : held.labels;
  const [known, key] = [byNames(people ?? held), JSON.stringify(names)];
  const last = known.get(key);
  if (last?.dataset === dataset && last.labels === labels) return last;
  const population = { ...unpacked(held), ...(people && ofPeople(people)), dataset, names, labels };
  known.set(key, population);
  return population;
}

/** Whether the sliders have moved real rows away from what was observed. */
export function isWhatIf({ points, observed }: Population, scene: Scene): boolean {
  const untouched = OBSERVED.every((name) => isObserved(scene[name], observed[name]));
  return points !== null && (!untouched || isTaxed(scene));
}

export function taxesOf(shape: Shape): Pair<Tax> {
  return both((j) => ({ rate: pair(shape, "tax")[j], threshold: pair(shape, "threshold")[j] }));
}

export function isTaxed(shape: Shape): boolean {
  return pair(shape, "tax").some(Boolean);
}

export function offersTaxes(state: State): boolean {
  return state.controls.includes("tax") || isTaxed(state);
}

/** The chosen preset, for as long as its caption is true of what is on show. */
export function presetOnShow(state: State): Preset | null {
  const preset: Preset | undefined = state._presets[state._preset];
  if (preset?.anyData) return preset;
  if (preset?.settings.source !== state._dataset) return null;
  if (preset.settings.source === "lognormal" && isTaxed(state)) return null;
  if (preset.settings.pins) return state._pins.some((pin) => pin.preset) ? preset : null;
  const moved = OBSERVED.some((name) => (preset.settings[name] ?? state[name]) !== state[name]);
  return moved ? null : preset;
}

/** A short name for the current scene. */
export function sceneName(state: State): string {
  const population = populationOf(state);
  const { dataset, group, points } = population;
  const above = (k: number) => (k === 1 ? " above the mean" : ` above ${amount(k)} means`);
  const rates = taxesOf(state)
    .slice(0, dataset.names.length)
    .map(({ rate, threshold }) => percent(rate) + (rate && threshold ? above(threshold) : ""));
  const taxes = isTaxed(state) ? `, taxed ${rates.join(" and ")}` : "";
  const sigmas = pair(state, "sigma").map((sigma) => fixed(sigma, 2));
  const ofTwo = `ρ = ${fixed(state.rho, 2)}, σ = (${sigmas.join(", ")})`;
  const values = (rates.length > 1 ? ofTwo : `σ = ${sigmas[0]}`) + taxes;
  if (!points) return values;
  const name = group === null ? dataset.label : `${dataset.label}, ${group}`;
  return isWhatIf(population, sceneOf(state)) ? `${name} if ${values}` : name;
}

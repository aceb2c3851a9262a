/**
 * From the panel's state and some settings to its next state.
 *
 * `panel/scenes/changes.py` has the same rules for a panel with no browser, and
 * `tests/panel/changes.json` holds both to one table of cases.
 */

import { heldGroup, type Names } from "./datasets";
import { JUDGING, NO_POLICY, OBSERVED, type Policy, pick, RESHAPING } from "./parameters";
import { datasetOf, populationOf, sceneName, sceneOf } from "./scenes";
import { MOST_PINS, type Pin, type Scene, type Settings, type State } from "./state";

type Changes = Partial<State>;

/** A preset comes first, then a dataset as observed, then the other settings. */
export function applied(state: State, settings: Settings): State {
  const { preset, source, group, names, pins, ...rest } = settings;
  let next = state;
  if (preset !== undefined) next = withoutPreset(next);
  if (preset) next = { ...applied(next, next._presets[preset].settings), _preset: preset };
  if (rest.people && rest.people.length !== next.labels.length) rest.labels ??= [];
  const shown = source ?? (rest.people && "class");
  if (shown || (group ?? null) !== null) {
    const people = rest.people ?? next.people;
    next = asObserved({ ...next, people }, shown ?? next._dataset, group ?? null);
  }
  if (names) next = renamed(next, names);
  next = { ...next, ...rest };
  const brought = pins?.map((pin, slot) => ({ ...pinOf(next, slot, pin), preset: true }));
  return brought ? { ...next, _pins: brought } : next;
}

/** With the reader's own data on show, under any taxes that the last data were under. */
export function withOwnData(state: State, settings: Settings): State {
  const stays = state._presets[state._preset]?.anyData;
  const policy = pick(state, Object.keys(NO_POLICY) as (keyof Policy)[]);
  return applied(state, { ...(!stays && { preset: "" }), ...settings, ...policy });
}

/** A preset that suits any data leaves them on show, unless they are a lognormal. */
export function withPreset(state: State, preset: string): State {
  const [next, { id, kind }] = [applied(state, { preset }), datasetOf(state)];
  if (!state._presets[preset].anyData || kind === "lognormal") return next;
  const kept = pick(state, ["_group", "people", ...OBSERVED, "exact", "sample"]);
  return { ...next, ...kept, _dataset: id };
}

/** A pin of what the settings would show. */
function pinOf(
  state: State,
  slot: number,
  { name, ...settings }: Settings & { name: string },
): Pin {
  const shown = applied(state, settings);
  return { name, slot, sample: shown.sample, ...sceneOf(shown) };
}

/** The dataset as observed, or as its preset showed it, with the people that it began with. */
export function reset(state: State): State {
  const [{ id, kind, policy }, own] = [datasetOf(state), presetSettings(state)];
  const settings: Settings = { source: id, group: state._group, ...policy, ...JUDGING };
  if (kind === "class") settings.people = state._start.people;
  // A preset's ρ and σ are of its own dataset, but its policy holds for any.
  const brought = RESHAPING.filter((name) => name in own && (own.source === id || name in policy));
  return applied(state, { ...settings, ...pick(own, brought) });
}

/** Pins of the same data follow. Other people's amounts keep the names that they came with. */
function renamed(state: State, names: Names): State {
  const { dataset, people } = sceneOf(state);
  const _pins = state._pins.map((pin) =>
    pin.dataset === dataset && String(pin.people) === String(people) ? { ...pin, names } : pin,
  );
  return { ...state, _names: { ...state._names, [dataset]: names }, _pins };
}

function presetSettings({ _presets, _preset }: State): Settings {
  return _presets[_preset]?.settings ?? {};
}

/** What a preset brought leaves with it, unless the user has changed it since. Taxes end. */
function withoutPreset(state: State): State {
  const brought: Record<string, unknown> = presetSettings(state);
  const undone = Object.entries(state._start).filter(
    ([name]) => name in brought && String(brought[name]) === String(state[name as keyof State]),
  );
  const _pins = state._pins.filter((pin) => !pin.preset);
  const { policy } = datasetOf(state);
  return { ...state, ...Object.fromEntries(undone), ...policy, _pins, _preset: "" };
}

function asObserved(state: State, _dataset: string, group: string | null): State {
  const dataset = state._datasets[_dataset];
  // A page may hold a group without the table that it came from.
  const held = heldGroup(dataset, group) ?? (group === null ? dataset.populations[0] : null);
  if (!held) throw new RangeError(`The data on show have no group “${group}”.`);
  const fresh = _dataset !== state._dataset && { ...dataset.policy, exact: false, sample: false };
  const next = { ...state, ...fresh, _dataset, _group: held.group };
  return { ...next, ...populationOf(next).observed };
}

/** Back to an earlier state, as far as its data are still held. */
export function restore({ _datasets }: State, earlier: State): Changes {
  const isHeld = ({ dataset, group }: Scene) =>
    dataset in _datasets && heldGroup(_datasets[dataset], group);
  return {
    ...(isHeld(sceneOf(earlier)) &&
      pick(earlier, ["_dataset", "_group", ...RESHAPING, "exact", "sample"])),
    ...pick(earlier, ["_preset", "people", "labels", "_names", "_start"]),
    ...pick(earlier, ["alphas", "plots", "controls"]),
    _pins: earlier._pins.filter(isHeld),
  };
}

export function addPin(state: State, name = sceneName(state)): Changes {
  const slots = Array.from({ length: MOST_PINS }, (_, slot) => slot);
  const slot = slots.find((free) => state._pins.every((pin) => pin.slot !== free));
  if (slot === undefined) return {};
  return { _pins: [...state._pins, pinOf(state, slot, { name: unused(state, name) })] };
}

export function removePin(state: State, slot: number): Changes {
  return { _pins: state._pins.filter((pin) => pin.slot !== slot) };
}

export function renamePin(state: State, slot: number, wanted: string): Changes {
  const name = unused({ ...state, ...removePin(state, slot) }, wanted);
  return { _pins: state._pins.map((pin) => (pin.slot === slot ? { ...pin, name } : pin)) };
}

function unused({ _pins }: State, wanted: string): string {
  let name = wanted;
  for (let copy = 2; _pins.some((pin) => pin.name === name); copy++) name = `${wanted} (${copy})`;
  return name;
}

/** `list` with `entry` taken out if it was in, and put in if not. */
export function toggled<T>(list: readonly T[], entry: T): T[] {
  return list.includes(entry) ? list.filter((other) => other !== entry) : [...list, entry];
}

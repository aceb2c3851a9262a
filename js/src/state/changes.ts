/**
 * From the panel's state and some settings to its next state.
 *
 * `panel/stage/changes.py` has the same rules for a panel with no browser, and
 * `tests/panel/changes.json` holds both to one table of cases.
 */

import { originOf, sceneName } from "./scenes";
import { MOST_PINS, type Pin, type Settings, SHAPE, type State, sceneOf } from "./state";

type Changes = Partial<State>;

/** A preset comes first, then a source as observed, then the other settings. */
export function applied(state: State, settings: Settings): State {
  const { preset, source, group, names, pins, ...rest } = settings;
  let next = state;
  if (preset !== undefined) next = withoutPreset(next);
  if (preset) next = { ...applied(next, next._presets[preset].settings), _preset: preset };
  if (rest.people && rest.people.length !== next.labels.length) rest.labels ??= [];
  const shown = source ?? (rest.people && "class");
  if (shown) next = asObserved({ ...next, people: rest.people ?? next.people }, shown);
  const { family } = next._sources[next._source];
  if (group !== undefined) {
    const id = `${family}/${group}`;
    if (!(id in next._sources)) throw new RangeError(`The data on show have no group “${group}”.`);
    next = asObserved(next, id);
  }
  if (names) next = { ...next, _names: { ...next._names, [family]: names } };
  next = { ...next, ...rest };
  const brought = pins?.map((pin, slot) => ({ ...pinOf(next, slot, pin), preset: true }));
  return brought ? { ...next, _pins: brought } : next;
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

/** The source as observed, or as its preset showed it, with the people that it began with. */
export function reset(state: State): State {
  const { _source: source, _start } = state;
  const own = presetSettings(state);
  const settings: Settings = { source, delta1: 2, delta2: 2, tax1: 0, tax2: 0 };
  if (source === "class") settings.people = _start.people;
  for (const name of [...SHAPE, "tax1", "tax2"] as const) {
    if (own.source === source && name in own) settings[name] = own[name];
  }
  return applied(state, settings);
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
  return { ...state, ...Object.fromEntries(undone), _pins, _preset: "", tax1: 0, tax2: 0 };
}

function asObserved(state: State, source: string): State {
  const { rho, sigma } = originOf(state, { source, people: state.people });
  const sameTable = state._sources[source].family === state._sources[state._source]?.family;
  const kept = sameTable ? state : { ...state, exact: false, sample: false, tax1: 0, tax2: 0 };
  return { ...kept, _source: source, rho, sigma1: sigma[0], sigma2: sigma[1] };
}

/** Back to an earlier state, as far as its data are still held. */
export function restore({ _sources }: State, earlier: State): Changes {
  const { _source, _preset, people, labels, _names, _start, alphas, plots, controls } = earlier;
  const { rho, sigma1, sigma2, tax1, tax2, exact, sample } = earlier;
  const scene = { _source, rho, sigma1, sigma2, tax1, tax2, exact, sample };
  return {
    ...(_source in _sources && scene),
    ...{ _preset, people, labels, _names, _start, alphas, plots, controls },
    _pins: earlier._pins.filter((pin) => pin.source in _sources),
  };
}

export function addPin(state: State, name = sceneName(state)): Changes {
  const slots = Array.from({ length: MOST_PINS }, (_, slot) => slot);
  const slot = slots.find((free) => state._pins.every((pin) => pin.slot !== free));
  if (slot === undefined) return {};
  return {
    _pins: [...state._pins, pinOf(state, slot, { name: unused(state, name) })],
  };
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

/** The changes of state that buttons and menus make. `LorenzPanel` has a method for most. */

import type { Pair } from "./engine/cloud";
import { originOf, sceneName } from "./scenes";
import { MOST_PINS, type State, sceneOf } from "./state";

type Changes = Partial<State>;

const ALPHAS = [0.6, 0.8, 0.95];

/** A source as observed. */
export function showSource(state: State, source: string, people = state.people): Changes {
  const { rho, sigma } = originOf(state, { source, people });
  const exact = source === state._source && state.exact;
  return { _source: source, rho, sigma1: sigma[0], sigma2: sigma[1], people, exact };
}

/** Takes away the pins and the α that the last preset brought. */
export function leavePreset({ _presets, _preset, _pins, alphas }: State): Changes {
  const brought = String(_presets[_preset]?.alphas) === String(alphas);
  return {
    _preset: "",
    _pins: _pins.filter((pin) => !pin.preset),
    alphas: brought ? ALPHAS : alphas,
  };
}

export function showPreset(state: State, name: string): Changes {
  const { scene, pins, alphas } = state._presets[name];
  const { source, ...values } = scene;
  return {
    ...leavePreset(state),
    ...showSource(state, source),
    ...(values as Changes),
    ...(alphas && { alphas }),
    ...(pins.length > 0 && { _pins: pins.map((pin, slot) => ({ ...pin, slot, preset: true })) }),
    _preset: name,
  };
}

export function reset(state: State): Changes {
  const people = state._source === "class" ? state._class : state.people;
  const { source, ...start } = state._presets[state._preset]?.scene ?? {};
  const own = source === state._source ? (start as Changes) : {};
  return { ...showSource(state, state._source, people), ...own, delta1: 2, delta2: 2 };
}

/** Back to an earlier state, as far as its data are still held. */
export function restore({ _sources }: State, earlier: State): Changes {
  const { _source, _preset, rho, sigma1, sigma2, people, exact, alphas } = earlier;
  const scene = _source in _sources ? { _source, rho, sigma1, sigma2, people, exact } : {};
  return {
    ...scene,
    _preset,
    alphas,
    _pins: earlier._pins.filter((pin) => pin.source in _sources),
  };
}

export function placePeople(state: State, people: readonly Pair[]): Changes {
  return showSource(state, "class", people);
}

export function addPin(state: State): Changes {
  const slots = Array.from({ length: MOST_PINS }, (_, slot) => slot);
  const slot = slots.find((free) => state._pins.every((pin) => pin.slot !== free));
  if (slot === undefined) return {};
  return {
    _pins: [...state._pins, { name: unused(state, sceneName(state)), slot, ...sceneOf(state) }],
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

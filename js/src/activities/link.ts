/** Settings in an address, as in `#rho=-0.6&tax1=0.25`. No key can carry people's data. */

import { messageOf } from "../dom";
import { isObserved } from "../engine/allocations/reshape";
import { applied } from "../state/changes";
import { originOf } from "../state/scenes";
import { CONTROLS, PLOT_NAMES, type Settings, type State, sceneOf } from "../state/state";
import { atStep } from "../tour/route";

const LARGEST = { delta: 100, lognormalSigma: 4 };
const NONE = "none";

/** Reads a value, or throws what the key takes. The limits are those of the traits in Python. */
type Reader = (text: string, state: State) => unknown;

function refuse(takes: string): never {
  throw new RangeError(`it takes ${takes}`);
}

function numbersOf(text: string): number[] {
  const decimal = /^\s*[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;
  const parts = text.replaceAll("−", "-").split(",");
  return parts.map((part) => (decimal.test(part) ? Number(part) : Number.NaN));
}

function numbers(takes: string, holds: (values: number[]) => boolean) {
  return (text: string) => {
    const values = numbersOf(text);
    return values.every(Number.isFinite) && holds(values) ? values : refuse(takes);
  };
}

function between(low: number, high: number, kind = "a number") {
  const takes = Number.isFinite(high) ? `${kind} from ${low} to ${high}` : `${kind} from ${low} up`;
  const check = numbers(takes, (all) => all.length === 1 && all[0] >= low && all[0] <= high);
  return (text: string) => check(text)[0];
}

function oneOf(allowed: readonly string[], text: string): string {
  const listed = allowed.length > 14 ? [...allowed.slice(0, 12), "…"] : allowed;
  if (!allowed.length) refuse("nothing here");
  return allowed.includes(text) ? text : refuse(`one of ${listed.join(", ")}`);
}

function someOf(allowed: readonly string[]): Reader {
  return (text) => [...new Set(text ? text.split(",") : [])].map((name) => oneOf(allowed, name));
}

function sigma(resource: 0 | 1): Reader {
  return (text, state) => {
    const origin = originOf(state, sceneOf(state));
    const spreads = origin.sigma[resource] ? Number.POSITIVE_INFINITY : 0;
    return between(0, origin.points ? spreads : LARGEST.lognormalSigma)(text);
  };
}

function groupsOf({ _sources, _source }: State): string[] {
  const own = Object.values(_sources).filter(({ family }) => family === _sources[_source].family);
  return own.flatMap(({ group }) => group ?? []);
}

const flag: Reader = (text) => oneOf(["true", "false"], text.toLowerCase()) === "true";
const levels = numbers("levels between 0 and 1", (all) => all.every((x) => x > 0 && x < 1));
const shares = numbers(`two numbers, or ${NONE}`, (all) => all.length === 2);

/** In the order in which they apply, whatever their order in the address. */
const READERS: Record<string, Reader> = {
  step: (text, { tour }) => {
    const step = between(0, tour.length, "a whole number")(text);
    return Number.isInteger(step) ? step : refuse("a whole number");
  },
  preset: (text, { _presets }) => text && oneOf(Object.keys(_presets), text),
  source: (text, { _sources }) => oneOf(Object.keys(_sources), text),
  group: (text, state) => oneOf(groupsOf(state), text),
  rho: between(-1, 1),
  sigma1: sigma(0),
  sigma2: sigma(1),
  tax1: between(0, 1),
  tax2: between(0, 1),
  delta1: between(1, LARGEST.delta),
  delta2: between(1, LARGEST.delta),
  alphas: (text) => (text ? [...new Set(levels(text))] : []),
  rank: numbers(
    "two numbers from 0 to 1",
    (all) => all.length === 2 && all.every((x) => x >= 0 && x <= 1),
  ),
  share: (text) => (text.toLowerCase() === NONE ? null : shares(text)),
  tool: (text) => (text.toLowerCase() === NONE ? null : oneOf(["swap", "trail"], text)),
  exact: flag,
  sample: flag,
  plots: someOf(PLOT_NAMES),
  controls: someOf(CONTROLS),
};

function withKey(state: State, key: string, text: string): State {
  const value = READERS[key](text, state);
  if (key === "step") return atStep(state, value as number);
  return applied(state, { [key]: value } as Settings);
}

/** The state that an address asks for, and a sentence on each part of it that was ignored. */
export function fromLink(start: State, fragment: string): { state: State; ignored: string[] } {
  const given = new URLSearchParams(fragment.replace(/^#/, ""));
  const short = (text: string) => (text.length > 40 ? `${text.slice(0, 40)}…` : text);
  const ignored = [...new Set(given.keys())]
    .filter((key) => !Object.hasOwn(READERS, key))
    .map((key) => `“${short(key)}” is ignored: a link has no such setting.`);
  let state = start;
  for (const key of Object.keys(READERS)) {
    for (const text of given.getAll(key)) {
      try {
        state = withKey(state, key, text);
      } catch (error) {
        ignored.push(`“${key}=${short(text)}” is ignored: ${messageOf(error)}.`);
      }
    }
  }
  return { state, ignored };
}

/** The fewest keys that lead from `start` to what is on show, as far as a link can. */
export function toLink(start: State, shown: State): string {
  const origin = originOf(shown, sceneOf(shown));
  const { family, group } = origin.source;
  const observed = { rho: origin.rho, sigma1: origin.sigma[0], sigma2: origin.sigma[1] };
  const parts: string[] = [];
  let state = start;
  for (const key of Object.keys(READERS)) {
    const [now, wanted] = [state, shown].map((each) => textOf(each, key));
    // The ρ and σ of people who stay out of the link would reshape those who are in the page.
    const own =
      key in observed && isObserved(Number(wanted), observed[key as keyof typeof observed]);
    const ofOtherPeople =
      own && family === "class" && String(state.people) !== String(shown.people);
    const leavesGroup = key === "source" && group === null && state._source !== shown._source;
    if ((now === wanted && !leavesGroup) || ofOtherPeople) continue;
    // A page may hold a group without the table that it came from.
    const text = key === "source" && !(family in state._sources) ? shown._source : wanted;
    parts.push(`${key}=${encodeURIComponent(text).replaceAll("%2C", ",")}`);
    state = withKey(state, key, text);
  }
  return parts.join("&");
}

function textOf(state: State, key: string): string {
  const { family, group } = state._sources[state._source];
  const values: Record<string, unknown> = {
    ...state,
    preset: state._preset,
    source: family,
    group,
  };
  return String(values[key] ?? NONE);
}

/** Settings in an address, as in `#rho=-0.6&tax1=0.25`. No key can carry people's data. */

import { messageOf } from "../dom";
import { isObserved } from "../engine/allocations/reshape";
import { LOOKS } from "../host/appearance";
import { applied } from "../state/changes";
import { sigmaLimit } from "../state/datasets";
import { CONTROLS, PARAMETERS, type Parameter, PLOT_NAMES } from "../state/parameters";
import { datasetOf, populationOf } from "../state/scenes";
import type { Settings, State } from "../state/state";
import { atStep, builtInName, withTour } from "../tour/route";

const NONE = "none";
const DECIMAL = /^\s*[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;

/** Reads a value, or throws what the key takes. The limits are those of the traits in Python. */
type Reader = (text: string, state: State) => unknown;

function refuse(takes: string): never {
  throw new RangeError(`it takes ${takes}`);
}

function numbers(text: string, takes: string, holds: (values: number[]) => boolean): number[] {
  const parts = text.replaceAll("−", "-").split(",");
  const values = parts.map((part) => (DECIMAL.test(part) ? Number(part) : Number.NaN));
  return values.every(Number.isFinite) && holds(values) ? values : refuse(takes);
}

function between(text: string, low: number, high: number, whole = false): number {
  const range = Number.isFinite(high) ? `from ${low} to ${high}` : `from ${low} up`;
  const holds = ([x, ...more]: number[]) =>
    !more.length && x >= low && x <= high && (!whole || Number.isInteger(x));
  return numbers(text, `${whole ? "a whole number" : "a number"} ${range}`, holds)[0];
}

function oneOf(allowed: readonly string[], text: string): string {
  const listed = allowed.length > 14 ? [...allowed.slice(0, 12), "…"] : allowed;
  if (!allowed.length) refuse("nothing here");
  return allowed.includes(text) ? text : refuse(`one of ${listed.join(", ")}`);
}

function someOf(allowed: readonly string[]): Reader {
  return (text) => [...new Set(text ? text.split(",") : [])].map((name) => oneOf(allowed, name));
}

function parameterReader({ stem, resource, min, max }: Parameter): Reader {
  return (text, state) =>
    between(text, min, stem === "sigma" ? sigmaLimit(populationOf(state), resource ?? 0) : max);
}

const groupsOf = (state: State) => datasetOf(state).populations.flatMap(({ group }) => group ?? []);
const isNone = (text: string) => text.toLowerCase() === NONE;
const isPair = (all: number[]) => all.length === 2;
const isRank = (all: number[]) => isPair(all) && all.every((x) => x >= 0 && x <= 1);
const areLevels = (all: number[]) => all.every((x) => x > 0 && x < 1);
const flag: Reader = (text) => oneOf(["true", "false"], text.toLowerCase()) === "true";

/** In the order in which they apply, whatever their order in the address. */
const READERS: Record<string, Reader> = {
  tour: (text, { _tours }) => oneOf(Object.keys(_tours), text),
  theme: (text) => oneOf(LOOKS.theme, text),
  embed: (text) => oneOf(LOOKS.embed, text),
  step: (text, { tour }) => between(text, 0, tour.length, true),
  preset: (text, { _presets }) => text && oneOf(Object.keys(_presets), text),
  source: (text, { _datasets }) => oneOf(Object.keys(_datasets), text),
  group: (text, state) => oneOf(groupsOf(state), text),
  ...Object.fromEntries(PARAMETERS.map((each) => [each.name, parameterReader(each)])),
  alphas: (text) => (text ? [...new Set(numbers(text, "levels between 0 and 1", areLevels))] : []),
  rank: (text) => numbers(text, "two numbers from 0 to 1", isRank),
  share: (text) => (isNone(text) ? null : numbers(text, `two numbers, or ${NONE}`, isPair)),
  tool: (text) => (isNone(text) ? null : oneOf(["swap", "trail"], text)),
  exact: flag,
  sample: flag,
  plots: someOf(PLOT_NAMES),
  controls: someOf(CONTROLS),
};

function withKey(state: State, key: string, text: string): State {
  // Links of format 2 name a group that a page holds without its table as "data-1/2019".
  const [, source, group] = (key === "source" && /^(.+?)\/(.*)$/s.exec(text)) || [];
  if (source) return withKey(withKey(state, key, source), "group", group);
  const value = READERS[key](text, state);
  if (key === "tour") return atStep(withTour(state, value as string), 1);
  if (key in LOOKS) return state;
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
  const { dataset, group, observed } = populationOf(shown);
  const parts: string[] = [];
  let state = start;
  for (const key of Object.keys(READERS)) {
    const [now, wanted] = [state, shown].map((each) => textOf(each, key));
    // The ρ and σ of people who stay out of the link would reshape those who are in the page.
    const own =
      key in observed && isObserved(Number(wanted), observed[key as keyof typeof observed]);
    const ofOtherPeople =
      own && dataset.kind === "class" && String(state.people) !== String(shown.people);
    const leavesGroup = key === "source" && group === null && state._group !== null;
    if ((now === wanted && !leavesGroup) || ofOtherPeople) continue;
    parts.push(`${key}=${encodeURIComponent(wanted).replaceAll("%2C", ",")}`);
    state = withKey(state, key, wanted);
  }
  return parts.join("&");
}

function textOf(state: State, key: string): string {
  const { _preset: preset, _dataset: source, _group: group } = state;
  const values: Settings = { ...state, preset, source, group };
  return key === "tour" ? builtInName(state) : String(values[key as keyof Settings] ?? NONE);
}

/** What a scene looks like before the sliders touch it. */

import { mean } from "d3-array";
import { isObserved, type Observed, observePeople } from "../engine/allocations/reshape";
import { both, meanOfOne, type Pair, sumToOne } from "../engine/cloud";
import { fixed, percent } from "../format";
import { type Preset, type Scene, SHAPE, type Source, type State, sceneOf } from "./state";

/** A source as observed. The class's values follow its people, not its description. */
export interface Origin {
  source: Source;
  /** Null for a lognormal, which needs only its parameters. */
  points: Observed | null;
  rho: number;
  sigma: Pair;
  means: Pair;
}

const known = new WeakMap<object, Origin>();
const renamed = new WeakMap<Source, Source>();

export function originOf(state: State, scene: Pick<Scene, "source" | "people">): Origin {
  const source = asNamed(state, state._sources[scene.source]);
  const people = source.kind === "class" ? (scene.people ?? state._start.people) : null;
  let origin = known.get(people ?? source);
  if (origin?.source !== source) origin = people ? ofClass(source, people) : of(source);
  known.set(people ?? source, origin);
  return origin;
}

/** With the names that the user gave its resources and people. The same object while they stay. */
function asNamed(state: State, source: Source): Source {
  const names = state._names[source.family] ?? source.names;
  const labels = source.kind === "class" ? state.labels : source.labels;
  const last = renamed.get(source) ?? source;
  if (last.names === names && last.labels === labels) return last;
  const named = { ...source, names, labels };
  renamed.set(source, named);
  return named;
}

function ofClass(source: Source, people: readonly Pair[]): Origin {
  const points = observePeople(people);
  const means = both((j) => mean(people, (person) => person[j]) ?? 1);
  return { source, points, rho: points.rho, sigma: points.sigma, means };
}

function of(source: Source): Origin {
  const { rho, sigma, means } = source;
  if (!source.points) return { source, points: null, rho, sigma, means };
  const weight = sumToOne(unpacked(source.points.weight));
  const points = {
    x1: meanOfOne(unpacked(source.points.x1), weight),
    x2: meanOfOne(unpacked(source.points.x2), weight),
    leading: unpacked(source.points.leading),
    residual: unpacked(source.points.residual),
    weight,
    rho,
    sigma,
    latent: source.latent,
    areRows: source.rows === weight.length,
  };
  return { source, points, rho, sigma, means };
}

/** Text gives the bytes in a number, then base 64. Three bytes are a float's four without the lowest. */
function unpacked(column: number[] | string): Float64Array {
  if (typeof column !== "string") return Float64Array.from(column);
  const size = Number(column[0]);
  const text = atob(column.slice(1));
  const whole = size === 3 ? text.replace(/.../gs, "\0$&") : text;
  const { buffer } = Uint8Array.from(whole, (byte) => byte.charCodeAt(0));
  return size === 8 ? new Float64Array(buffer) : Float64Array.from(new Float32Array(buffer));
}

/** Whether the sliders have moved real rows away from what was observed. */
export function isWhatIf(origin: Origin, scene: Scene): boolean {
  const untouched =
    isObserved(scene.rho, origin.rho) &&
    isObserved(scene.sigma1, origin.sigma[0]) &&
    isObserved(scene.sigma2, origin.sigma[1]);
  return origin.points !== null && (!untouched || isTaxed(scene));
}

export function isTaxed({ tax1, tax2 }: Scene): boolean {
  return Boolean(tax1 || tax2);
}

/** The chosen preset, for as long as its caption is true of what is on show. */
export function presetOnShow(state: State): Preset | null {
  const preset = state._presets[state._preset];
  if (preset?.settings.source !== state._sources[state._source].family) return null;
  if (preset.lasting) return preset;
  if (preset.settings.source === "lognormal" && isTaxed(sceneOf(state))) return null;
  if (preset.settings.pins) return state._pins.some((pin) => pin.preset) ? preset : null;
  const moved = SHAPE.some((name) => (preset.settings[name] ?? state[name]) !== state[name]);
  return moved ? null : preset;
}

/** A short name for the current scene. */
export function sceneName(state: State): string {
  const origin = originOf(state, sceneOf(state));
  const { kind, label, group } = origin.source;
  const rates = [state.tax1, state.tax2].map(percent).join(" and ");
  const taxes = isTaxed(sceneOf(state)) ? `, taxed ${rates}` : "";
  const values = `ρ = ${fixed(state.rho, 2)}, σ = (${fixed(state.sigma1, 2)}, ${fixed(state.sigma2, 2)})${taxes}`;
  if (kind === "lognormal") return values;
  const name = group === null ? label : `${label}, ${group}`;
  return isWhatIf(origin, sceneOf(state)) ? `${name} if ${values}` : name;
}

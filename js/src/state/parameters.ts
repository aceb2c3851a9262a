/** The parameters that sliders move. `lorenz_widget/parameters.py` explains the shared table. */

import table from "../../../lorenz_widget/parameters.json";
import { both, type Pair } from "../engine/cloud";

type Stems = typeof table.reshaping & typeof table.judging;
type StemsWith<Key extends string> = {
  [Stem in keyof Stems]: Key extends keyof Stems[Stem] ? Stem : never;
}[keyof Stems];
export type PairedStem = StemsWith<"perResource">;
type NamesOf<Stem> = Stem extends PairedStem ? `${Stem}${1 | 2}` : Stem;

export type ParameterName = NamesOf<keyof Stems>;
/** A value for each parameter that reshapes. */
export type Shape = Record<NamesOf<keyof typeof table.reshaping>, number>;
export type ObservedShape = Pick<Shape, NamesOf<StemsWith<"observed">>>;
/** What a policy sets, such as a tax. */
export type Policy = Omit<Shape, keyof ObservedShape>;
export type PlotName = keyof typeof table.plots;
export type ControlName = keyof typeof table.controls;

export interface Parameter {
  name: ParameterName;
  stem: keyof Stems;
  /** The resource that it is about, if it has a twin for the other. */
  resource: 0 | 1 | null;
  symbol: string;
  label: string;
  help: string;
  control: ControlName;
  default: number;
  min: number;
  max: number;
  track: number;
  digits: number;
  reshapes: boolean;
  observed: boolean;
}

export const PARAMETERS = Object.entries({ ...table.reshaping, ...table.judging }).flatMap(
  ([stem, entry]) =>
    ("perResource" in entry ? [0, 1] : [null]).map((resource) => ({
      ...entry,
      name: resource === null ? stem : `${stem}${resource + 1}`,
      stem,
      resource,
      symbol: entry.symbol + (resource === null ? "" : "₁₂"[resource]),
      max: entry.max ?? Number.POSITIVE_INFINITY,
      reshapes: stem in table.reshaping,
      observed: "observed" in entry,
    })),
) as Parameter[];

const namesOf = (holds: (parameter: Parameter) => boolean) =>
  PARAMETERS.filter(holds).map(({ name }) => name);
const defaultsOf = (holds: (parameter: Parameter) => boolean) =>
  Object.fromEntries(PARAMETERS.filter(holds).map((each) => [each.name, each.default]));

export const RESHAPING = namesOf(({ reshapes }) => reshapes) as (keyof Shape)[];
export const OBSERVED = namesOf(({ observed }) => observed) as (keyof ObservedShape)[];
export const NO_POLICY = defaultsOf(({ reshapes, observed }) => reshapes && !observed) as Policy;
export const JUDGING = defaultsOf(({ reshapes }) => !reshapes);
export const PLOT_NAMES = Object.keys(table.plots) as PlotName[];
export const CONTROLS = Object.keys(table.controls) as ControlName[];

/** A parameter's value for each resource. */
export function pair<Stem extends PairedStem>(
  values: Record<`${Stem}${1 | 2}`, number>,
  stem: Stem,
): Pair {
  return both((j) => values[`${stem}${j ? 2 : 1}` as const]);
}

export function pick<T, Key extends keyof T>(record: T, keys: readonly Key[]): Pick<T, Key> {
  return Object.fromEntries(keys.map((key) => [key, record[key]])) as Pick<T, Key>;
}

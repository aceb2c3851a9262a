/** Datasets as `panel/datasets/dataset.py` describes them, and their people as observed. */

import { mean, zip } from "d3-array";
import { observePeople } from "../engine/allocations/observe";
import type { Observed } from "../engine/allocations/reshape";
import { both, meanOfOne, type Numbers, type Pair, remembered, sumToOne } from "../engine/cloud";
import type { Doubt } from "../upload/replies";
import { type ObservedShape, type Policy, pair } from "./parameters";

/** One for each resource, of which there are one or two. */
export type Names = readonly string[];

/** Something for the sliders to reshape. */
export interface Dataset {
  id: string;
  kind: "lognormal" | "class" | "data";
  label: string;
  names: Names;
  /** The taxes that it starts with, and that Reset returns to. */
  policy: Policy;
  largestSigma: number | null;
  canBeSample: boolean;
  /** Whether Python holds a table of the user's, from which other columns can be chosen. */
  hasTable: boolean;
  groupColumn: string | null;
  groups: string[];
  /** Set for the US survey that the menu fetched. */
  scfWave: number | null;
  /** The whole, and the groups that the browser has been sent. A page may lack the whole. */
  populations: PackedPopulation[];
}

interface PackedPopulation {
  group: string | null;
  observed: ObservedShape;
  means: Pair;
  /** The correlation of the scores in `points`, which ties can raise above ρ. */
  latent: number;
  notes: string[];
  doubts: Doubt[];
  rows: number;
  /** The size of the summary that Python solves unless asked for every row. */
  summarySize: number | null;
  /** A name for each of `points`, or for each person of the class. */
  labels: readonly string[] | null;
  /** Scores are left out where they follow from the rest. */
  points:
    | (Packed<"x1" | "x2" | "weight"> &
        Partial<Packed<"leading" | "residual">> & { implicate?: number[] })
    | null;
  /** Python's figures, in a page that cannot work them out. */
  final?: Packed<string>;
  /** Set for a table that was made in the browser, whose `points` may be a summary of these. */
  allRows?: Observed;
}

type Packed<Column extends string> = Record<Column, Numbers | string>;

/** The people of a dataset, or of one of its groups, with the names that the user gave them. */
export interface Population extends Omit<PackedPopulation, "points" | "final"> {
  dataset: Dataset;
  names: Names;
  /** Null for a lognormal, which needs only its parameters. */
  points: Observed | null;
  final?: Record<string, Float32Array>;
  /** For each of `points`, where a table has several. */
  implicate?: readonly number[];
}

export function heldGroup(dataset: Dataset, group: string | null): PackedPopulation | undefined {
  return dataset.populations.find((population) => population.group === group);
}

/** Whether a preview of the group gives its indices to every digit shown. */
export function isHeldWhole(dataset: Dataset, group: string): boolean {
  const held = heldGroup(dataset, group);
  return Boolean(held && unpacked(held).points?.areRows && !held.points?.implicate);
}

/** The largest σ that a resource can take. No power spreads amounts that are all equal. */
export function sigmaLimit({ dataset, observed }: Population, resource: 0 | 1): number {
  return dataset.largestSigma ?? (pair(observed, "sigma")[resource] && Number.POSITIVE_INFINITY);
}

/** Its groups, if they are years, dates or the numbered waves of a survey, and not mere codes. */
export function yearsOf({ groupColumn, groups }: Dataset): string[] {
  const named = /year|wave|period|round/i.test(groupColumn ?? "");
  const form = named ? /^\d/ : /^(1[5-9]|2[01])\d\d(?!\d)/;
  return groups.length > 1 && groups.every((label) => form.test(label)) ? groups : [];
}

export const unpacked = remembered(
  ({ points: packed, final: carried, ...rest }: PackedPopulation) => {
    if (!packed) return { ...rest, points: null, final: undefined };
    const weight = sumToOne(numbersOf(packed.weight));
    const [x1, x2] = [packed.x1, packed.x2].map((column) => meanOfOne(numbersOf(column), weight));
    const { leading, residual } =
      packed.leading && packed.residual
        ? { leading: numbersOf(packed.leading), residual: numbersOf(packed.residual) }
        : observePeople(zip(x1, x2), [...weight]);
    const arrays = Object.entries(carried ?? {}).map(
      ([k, v]) => [k, Float32Array.from(numbersOf(v))] as const,
    );
    const points = {
      ...{ x1, x2, leading, residual, weight },
      rho: rest.observed.rho,
      sigma: pair(rest.observed, "sigma"),
      latent: rest.latent,
      areRows: rest.rows === weight.length,
    };
    const final = carried && Object.fromEntries(arrays);
    return { ...rest, points, implicate: packed.implicate, final };
  },
);

/** What the class's people replace in its description. */
export const ofPeople = remembered((people: readonly Pair[]) => {
  const points = observePeople(people);
  const observed = { rho: points.rho, sigma1: points.sigma[0], sigma2: points.sigma[1] };
  return { points, observed, means: both((j) => mean(people, (person) => person[j]) ?? 1) };
});

/** Text gives the bytes in a number, then base 64. Three bytes are a float's four without the lowest. */
function numbersOf(column: Numbers | string): Float64Array {
  if (typeof column !== "string") return Float64Array.from(column);
  const size = Number(column[0]);
  const text = atob(column.slice(1));
  const whole = size === 3 ? text.replace(/.../gs, "\0$&") : text;
  const { buffer } = Uint8Array.from(whole, (byte) => byte.charCodeAt(0));
  return size === 8 ? new Float64Array(buffer) : Float64Array.from(new Float32Array(buffer));
}

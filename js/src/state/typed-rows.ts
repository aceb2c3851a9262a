/** A table that was made in the browser. Python builds its own dataset from the same rows. */

import { sum } from "d3-array";
import { observePeople } from "../engine/allocations/observe";
import { summarised } from "../engine/allocations/summary";
import { both, order } from "../engine/cloud";
import { FINE } from "../engine/preview";
import type { Dataset, Names } from "./datasets";
import { NO_POLICY } from "./parameters";

export interface TypedRows {
  label: string;
  names: Names;
  /** Each row's amount of each resource. */
  rows: number[][];
  weights: number[] | null;
  labels: string[];
  notes: string[];
}

export function typedDataset(id: string, typed: TypedRows): Dataset {
  const { label, names, notes } = typed;
  // Lightest first, as Python sends rows.
  const sorted = order(typed.weights ?? typed.rows.map(() => 1));
  const rows = sorted.map((i) => typed.rows[i]);
  const weights = sorted.map((i) => typed.weights?.[i] ?? 1);
  const allRows = observePeople(rows, weights);
  const { rho, sigma, latent, weight } = allRows;
  const points = summarised(allRows, FINE.points);
  const whole = {
    ...{ group: null, latent, notes, doubts: [], rows: rows.length, summarySize: null },
    observed: { rho, sigma1: sigma[0], sigma2: sigma[1] },
    means: both((j) => sum(rows, (row, i) => weight[i] * (row[j] ?? 1))),
    labels: points.areRows && typed.labels.length ? sorted.map((i) => typed.labels[i]) : null,
    ...{ points, allRows },
  };
  return {
    ...{ id, kind: "data", label, names, policy: NO_POLICY, populations: [whole] },
    ...{ largestSigma: null, canBeSample: true, hasTable: false },
    ...{ groupColumn: null, groups: [], scfWave: null },
  };
}

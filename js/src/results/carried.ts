/** Python's final figures for data as observed, which a page carries where it holds a summary. */

import { both, lazy } from "../engine/cloud";
import { type Frame, RANKS } from "../engine/frame";
import { interpolate } from "../engine/grid";
import { planeOf } from "../engine/measures/plane";
import type { Preview } from "../engine/preview";
import type { Arrays } from "../host/python";
import { decodeFinal } from "./final";

/** Shares come on a coarse grid of ranks, between which they vary as the preview's do. */
export function withCarried(preview: Preview, arrays: Arrays): Frame {
  const { measures, marginals } = decodeFinal(arrays);
  const plane = planeOf(preview.cells.cloud, preview.cells);
  const [x, y] = [arrays.r1, arrays.r2].map((axis) => Float64Array.from(axis));
  const gaps = plane
    .shareGrid(x, y)
    .map((own, j) => own.map((share, k) => (arrays[`shares${j + 1}`]?.[k] ?? share) - share));
  const shares = (r1: Float64Array, r2: Float64Array) => {
    const own = plane.shareGrid(r1, r2);
    const gap = (j: number, k: number) =>
      interpolate({ x, y, values: gaps[j] }, r1[Math.floor(k / r2.length)], r2[k % r2.length]);
    return both((j) => own[j].map((share, k) => share + gap(j, k)));
  };
  return {
    final: true,
    carried: true,
    partition: preview.partition,
    marginals: both((j) => ({
      gini: marginals[j].gini,
      lorenz: (arrays.fractions ? marginals : preview.marginals)[j].lorenz,
    })),
    measures: {
      gini: measures.gini,
      sharesAt: ([r1, r2]) => both((j) => shares(Float64Array.of(r1), Float64Array.of(r2))[j][0]),
      shareGrid: lazy(() => shares(RANKS, RANKS)),
      ilf: preview.measures.ilf,
    },
  };
}

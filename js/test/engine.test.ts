import assert from "node:assert/strict";
import { test } from "node:test";
import { sum } from "d3-array";
import { lognormalMarginal } from "../src/engine/allocations/lognormal";
import { cumulative, quantile } from "../src/engine/allocations/normal";
import { observePeople } from "../src/engine/allocations/observe";
import { dealtCloud } from "../src/engine/allocations/reshape";
import { scatter } from "../src/engine/allocations/scatter";
import { NO_TAX } from "../src/engine/allocations/tax";
import type { Pair } from "../src/engine/cloud";
import { meanOfOne } from "../src/engine/cloud";
import { interpolate } from "../src/engine/grid";
import { equalityCorner, levelCurve } from "../src/engine/measures/ilf";
import { rankWeight } from "../src/engine/measures/s-gini";
import { COARSE, FINE, type Preview, preview } from "../src/engine/preview";
import { assertClose, rows, uniform } from "./support";

const asGiven = (points: number[][], weights?: number[]) =>
  preview(rows(points, weights), [1, 1], 0);
const lognormal = (rho: number, sigma = 1) => preview(null, [sigma, sigma], rho);

/** Areas match weights, and every vertex is where its own point's plane is the highest. */
function assertSolved({ partition, cells, measures }: Preview): void {
  const missed = cells.areas.reduce(
    (sum, area, i) => sum + Math.abs(area - partition.weight[i]),
    0,
  );
  assertClose(missed, 0, 2e-3);
  assertClose(
    cells.areas.reduce((sum, area) => sum + area),
    1,
    1e-6,
  );
  for (const share of measures.sharesAt([1, 1])) assertClose(share, 1, 1e-5);
  // The map is monotone: ranks and holdings never move against each other.
  const { x1, x2, u1, u2, offsets } = partition;
  for (let i = 0; i < x1.length; i++) {
    for (let j = 0; j < i; j++) {
      const a = x1[i] - x1[j];
      const b = x2[i] - x2[j];
      const along = a * (u1[offsets[i]] - u1[offsets[j]]) + b * (u2[offsets[i]] - u2[offsets[j]]);
      if (!(along >= -1e-4 * Math.sqrt(a * a + b * b)))
        assert.fail(`cells ${i} and ${j} are crossed`);
    }
  }
}

test("the identical allocation has L = r₁r₂, l = z(1 − ln z) and no inequality", () => {
  const { measures, partition } = lognormal(0.3, 0);
  assert.equal(partition.weight.length, 1);
  for (const share of measures.sharesAt([0.3, 0.7])) assertClose(share, 0.21, 1e-12);
  assertClose(measures.gini([3.5, 1]), 0, 1e-12);
  assertClose(interpolate(measures.ilf(), 0.3, 0.8), 0.3 * (1 - Math.log(0.3)), 2e-3);
  const { x, y } = levelCurve(measures.ilf(), 0.8);
  assertClose(x[0], equalityCorner(0.8), 2e-3);
  assertClose(y[y.length - 1], equalityCorner(0.8), 2e-3);
});

test("on a product grid the index is the mean of the marginal ones", () => {
  const { measures, marginals } = asGiven(
    [1, 2, 7].flatMap((a) => [0, 3, 4, 20].map((b) => [a, b])),
  );
  for (const delta of [1, 1.5, 2, 6]) {
    const mean = (marginals[0].gini(delta) + marginals[1].gini(delta)) / 2;
    assertClose(measures.gini([delta, delta]), mean, 1e-6);
  }
  assertClose(marginals[0].gini(2), 0.4, 1e-12);
  assertClose(measures.sharesAt([2 / 3, 0.4])[0], 0.4 * 0.3, 1e-6);
});

test("equal uniform resources give 7/15, and opposite ones 0", () => {
  const values = Array.from({ length: 200 }, (_, k) => (k + 0.5) / 100);
  assertClose(asGiven(values.map((x) => [x, x])).measures.gini([2, 2]), 7 / 15, 2e-4);
  const opposite = asGiven(values.map((x) => [x, 2 - x])).measures;
  assertClose(opposite.gini([2, 2]), 0, 2e-4);
  const [first, second] = opposite.sharesAt([0.3, 0.6]);
  assertClose(first + second, 2 * 0.3 * 0.6, 2e-4);
});

test("a lognormal marginal has the Gini 2Φ(σ/√2) − 1", () => {
  assertClose(lognormalMarginal(1, NO_TAX).gini(2), 0.5204998778, 1e-9);
  assertClose(lognormalMarginal(2.5, NO_TAX).gini(2), 0.9229001283, 1e-9);
  assertClose(quantile(0.975), 1.959963984540054, 1e-12);
  assertClose(cumulative(-3), 0.0013498980316301, 1e-14);
});

test("the opening case previews as its final Gini, at either detail", () => {
  for (const detail of [FINE, COARSE]) {
    assertClose(
      preview(null, [1, 1], 0.6, undefined, undefined, detail).measures.gini([2, 2]),
      0.5906,
      2e-4,
    );
  }
});

test("the lognormal's nodes keep apart, and form no arms", () => {
  const { x, y } = scatter(400);
  const core = [...x.keys()].filter((i) => Math.hypot(x[i], y[i]) < 2);
  const gaps = core.flatMap((i) => core.map((j) => Math.hypot(x[i] - x[j], y[i] - y[j]) || 1));
  assert.ok(gaps.every((gap) => gap > 0.1));
  // m arms make the angles m·θ agree within a ring. A sunflower's reach 0.9 here.
  for (let first = 100; first < 400; first += 50) {
    const angles = Array.from({ length: 50 }, (_, k) => Math.atan2(y[first + k], x[first + k]));
    for (let m = 1; m < 90; m++) {
      const agreement = Math.hypot(
        ...[Math.cos, Math.sin].map((f) => sum(angles, (a) => f(m * a))),
      );
      assert.ok(agreement / 50 < 0.55, `${m} arms`);
    }
  }
});

test("the 0.9-curve moves south-west as ρ rises", () => {
  for (const [rho, expected] of [
    [-0.99, 0.517],
    [0.99, 0.279],
  ]) {
    const { x, y } = levelCurve(lognormal(rho).measures.ilf(), 0.9);
    const crossing = Array.from(x).findIndex((z, k) => z >= y[k]);
    assertClose(x[crossing], expected, 0.01);
  }
});

test("every corner of the sliders solves, from cold and from the corner before", () => {
  let previous: Preview | undefined;
  for (const rho of [-1, -0.99, 0, 0.99, 1]) {
    for (const first of [0, 0.01, 1, 2.5, 4]) {
      for (const second of [0, 0.01, 1, 2.5, 4]) {
        const sigma: Pair = [first, second];
        const cold = preview(null, sigma, rho);
        previous = preview(null, sigma, rho, previous);
        assertSolved(cold);
        assertSolved(previous);
        assertClose(previous.measures.gini([2, 2]), cold.measures.gini([2, 2]), 1e-3);
      }
    }
  }
});

test("hard data solve", () => {
  for (let seed = 0; seed < 240; seed++) {
    const next = uniform(seed);
    const heavy = () => Math.exp(4 * quantile(0.001 + 0.998 * next()));
    const kinds = [
      () => [heavy(), heavy()],
      () => [next() < 0.7 ? 0 : heavy(), next() < 0.7 ? 0 : heavy()],
      () => [Math.floor(4 * next()), Math.round(next())],
      () => [1, heavy()],
      () => [heavy()].flatMap((x) => [x, 3 * x * (1 + 1e-9 * next())]),
      () => [1 + 1e-6 * next(), 1 + Math.round(next()) + 1e-12 * next()],
      () => [next() - 0.2, heavy() - 0.5],
      () => [next()].flatMap((x) => [x, 1 - x]),
    ];
    const count = [1, 2, 10, 60, 400][seed % 5];
    const points = [...Array.from({ length: count - 1 }, kinds[seed % 8]), [2, 2]];
    const weights = points.map((_, k) => (seed % 3 || k === count - 1 ? 1 : 10 ** (-12 * next())));
    assertSolved(asGiven(points, weights));
  }
});

test("dealing keeps the values, and orders them fully at ρ = ±1", () => {
  const people = observePeople([
    [1, 5],
    [2, 1],
    [3, 9],
    [4, 5.5],
  ]);
  const sorted = people.x2.slice().sort();
  const at = (rho: number) => dealtCloud(people, people.x1, people.x2, rho).x2;
  at(1).forEach((x, k) => void assertClose(x, sorted[k], 1e-12));
  at(-1).forEach((x, k) => void assertClose(x, sorted[3 - k], 1e-12));
  assert.equal(at(people.rho), people.x2);
});

test("a heavy row is split, and the picture says whose each piece is", () => {
  const people = observePeople([1, 2, 3].map((x) => [x, x * x]));
  const weight = Float64Array.of(0.7, 0.2, 0.1);
  const [x1, x2] = [people.x1, people.x2].map((x) => meanOfOne(x, weight));
  const { partition } = preview({ ...people, x1, x2, weight }, people.sigma, -1);
  assert.deepEqual(Array.from(partition.rowOfPoint ?? []), [0, 1, 2, 0, 0]);
  Array.from(partition.cellOfRow ?? []).forEach((cell, point) => {
    assertClose(partition.weight[cell], [0.4, 0.2, 0.1, 0.2, 0.1][point], 1e-9);
  });
});

test("a coarse drag pools a small table's cells, and keeps every dot and its row", () => {
  const next = uniform(5);
  const people = observePeople(Array.from({ length: 180 }, () => [1 + next(), 1 + 3 * next()]));
  const { partition, cells } = preview(
    people,
    people.sigma,
    people.rho,
    undefined,
    undefined,
    COARSE,
  );
  const { x1, x2, offsets, cellOfRow = [] } = partition;
  assert.equal(cells.areas.length, 90);
  assert.deepEqual(
    Array.from(cellOfRow, (dot) => [x1[dot], x2[dot]]),
    Array.from(people.x1, (x, row) => [x, people.x2[row]]),
  );
  assert.deepEqual([...new Set(Array.from(offsets))], Array.from(cells.offsets));
});

test("a solve may start from one of other points", () => {
  const fewer = preview(null, [1, 2], 0.5, undefined, undefined, COARSE);
  const [warm, cold] = [fewer, undefined].map((start) => preview(null, [1, 2], 0.5, start));
  assertSolved(warm);
  assertClose(warm.measures.gini([2, 2]), cold.measures.gini([2, 2]), 1e-4);
});

test("a larger σ raises the Gini beside debts too", () => {
  const indebted = observePeople([-5, -4, 1, 2, 3, 8].map((x) => [1, x]));
  const gini = (sigma: number) => preview(indebted, [0, sigma], 0).marginals[1].gini(2);
  assert.ok(gini(0.2) < gini(1) && gini(1) < gini(2.5));
});

test("the weights of ranks average 1", () => {
  let total = 0;
  for (let i = 0.5; i < 200; i++) {
    for (let j = 0.5; j < 200; j++) total += rankWeight([i / 200, j / 200], [2, 6]);
  }
  assertClose(total / 200 ** 2, 1, 1e-4);
});

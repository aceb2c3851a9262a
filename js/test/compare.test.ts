import assert from "node:assert/strict";
import { test } from "node:test";
import { lognormalGrid } from "../src/engine/allocations/normal-grid";
import type { Cloud, Pair } from "../src/engine/cloud";
import {
  type Comparison,
  compare,
  isSwapped,
  type Side,
  transposed,
} from "../src/engine/measures/compare";
import { COARSE, FINE, preview } from "../src/engine/preview";
import { merged } from "../src/engine/transport/merge";
import { solveCells } from "../src/engine/transport/solve";
import { assertClose, rows, uniform } from "./support";

const NAMES: Pair<string> = ["income", "wealth"];
// Who leads: the first and the second in the Lorenz order, then in the weak order.
const [FIRST, SECOND, SAME, WEAKLY] = ["1010", "0101", "0000", "1110"];

const leads = ({ ranks, shares }: Comparison) =>
  [...ranks, ...shares].map((place) => (place ? 1 : 0)).join("");

function previewed(sigma: Pair, rho = 0, detail = FINE): Side {
  const made = preview(null, sigma, rho, undefined, undefined, detail);
  return { parts: [made], names: NAMES, points: "scattered" };
}

function solved(clouds: Cloud[], points: Side["points"] = "rows", names = NAMES): Side {
  const parts = clouds
    .map((cloud) => merged(cloud, 1e-11))
    .map((partition) => ({ partition, cells: solveCells(partition, 1e-7) }));
  return { parts, names, points };
}

function people(count: number, seed = 1): number[][] {
  const next = uniform(seed);
  return Array.from({ length: count }, () => [Math.exp(2 * next()), Math.exp(5 * next())]);
}

test("nested curves do not imply the Lorenz order", () => {
  const base = previewed([1, 1]);
  assert.equal(leads(compare(base, previewed([1, 1], 0.6))), WEAKLY);
  assert.equal(leads(compare(previewed([1, 1], -0.6), base)), FIRST);
  assert.equal(leads(compare(previewed([1.1, 1.1]), base)), SECOND);
  assert.equal(leads(compare(base, previewed([1, 1]))), SAME);
});

test("a preview's own errors never pass for a lead", () => {
  const sigmas = [0, 0.3, 1, 2.5, 4];
  const pairs = sigmas.flatMap((a) => sigmas.map((b): Pair => [a, b]));
  for (const detail of [FINE, COARSE]) {
    const sides = pairs.map((sigma) => previewed(sigma, 0, detail));
    pairs.forEach(([a, b], i) => {
      pairs.forEach(([c, d], k) => {
        if (i === k || a > c || b > d || (a < c && b < d && (i + k) % 3)) return;
        const found = leads(compare(sides[i], sides[k]));
        const slight = detail === COARSE || Math.max(c - a, d - b) < 0.5;
        assert.ok(found === FIRST || (slight && found === SAME), `${[a, b, c, d]}: ${found}`);
      });
    });
  }
});

test("final verdicts on lognormals are right in both orders", () => {
  const final = (sigma: Pair, rho = 0) => solved([lognormalGrid(sigma, rho)], "grid");
  const base = final([1, 1]);
  assert.equal(leads(compare(base, final([1, 3]), true)), FIRST);
  assert.equal(leads(compare(base, final([1, 1], 0.6), true)), WEAKLY);
  assert.ok(compare(base, final([1, 1], -1), true).tolerance < 0.005);
});

test("the very top and the very poor both count", () => {
  const beside = (values: number[], weights: number[]) =>
    solved([
      rows(
        values.flatMap((x) => [1, 2, 5].map((y) => [x, y])),
        weights.flatMap((w) => [w, w, w]),
      ),
    ]);
  const [top, poor] = [
    [0.997, 0.002, 0.001],
    [0.1, 0.05, 0.85],
  ];
  for (const final of [false, true]) {
    const between = (first: number[], second: number[], weights: number[]) =>
      leads(compare(beside(first, weights), beside(second, weights), final));
    assert.equal(between([1, 100, 100], [1, 10, 280], top), FIRST);
    assert.equal(between([1, 2, 2000], [0, 0, 2000], poor), FIRST);
  }
});

test("resources are matched by name", () => {
  const own = people(120);
  const swapped = rows(own.map(([x, y]) => [3 * y, x]).reverse());
  const against = (names: Pair<string>) =>
    compare(solved([rows(own)]), solved([swapped], "rows", names), true);
  assert.equal(leads(against(["wealth", "income"])), SAME);
  assert.equal(against(["wealth", "income"]).partlyMatched, false);
  assert.equal(leads(against(["assets", "income"])), SAME);
  assert.equal(against(["assets", "income"]).partlyMatched, true);
  assert.equal(leads(against(["a", "b"])), "1111");

  const { measures } = preview(rows(own.slice(0, 20)), [1, 1], 0);
  const back = transposed(
    preview(rows(own.slice(0, 20).map(([x, y]) => [y, x])), [1, 1], 0).measures,
  );
  assertClose(back.shareGrid()[0][3100], measures.shareGrid()[0][3100], 1e-6);
  assertClose(back.sharesAt([0.3, 0.8])[1], measures.sharesAt([0.3, 0.8])[1], 1e-6);
  assertClose(back.ilf().values[9000], measures.ilf().values[9000], 1e-3);
});

test("a repeated name takes its first partner, as in Python", () => {
  assert.equal(isSwapped(["a", "a"], ["a", "b"]), false);
  assert.equal(isSwapped(["a", "a"], ["b", "a"]), true);
  assert.equal(isSwapped(["a", "b"], ["b", "b"]), true);
});

test("rough previews of the same rows are the same", () => {
  for (let seed = 1; seed < 9; seed++) {
    const own = people(200, seed);
    const start = preview(rows(people(200, seed + 20)), [1, 1], 0);
    const [cold, warm] = [undefined, start].map(
      (previous): Side => ({
        parts: [preview(rows(own), [1, 1], 0, previous)],
        names: NAMES,
        points: "rows",
      }),
    );
    assert.equal(leads(compare(cold, warm)), SAME);
  }
});

test("every implicate counts", () => {
  const [even, uneven] = [2, 5].map((top) =>
    rows([
      [1, 1],
      [top, top],
    ]),
  );
  assert.equal(leads(compare(solved([even, even]), solved([even, uneven]), true)), FIRST);
  assert.equal(leads(compare(solved([uneven, even]), solved([even, uneven]), true)), SAME);
});

import { test } from "node:test";
import { interpolate } from "../src/engine/grid";
import { transposed } from "../src/engine/measures/compare";
import { preview } from "../src/engine/preview";
import { assertClose, rows } from "./support";

/** The poorer half holds 1/4 of the first resource and 1/10 of the second, independently. */
const halves = rows([1, 3].flatMap((x) => [1, 9].map((y) => [x, y])));

test("a tax draws a resource's own Lorenz curve towards the diagonal", () => {
  const { marginals } = preview(halves, [1, 1], 0, undefined, [
    { rate: 0.5, threshold: 0 },
    { rate: 0.25, threshold: 0 },
  ]);
  [0.375, 0.2].forEach((poorer, j) => {
    const { y } = marginals[j].lorenz();
    assertClose(y[2], poorer, 1e-12);
    assertClose(y[4], 1, 1e-12);
  });
});

test("each δ stays with its resource when the resources change places", () => {
  const welfare = (low: number, delta: number) => low + 2 * (1 - low) * 0.5 ** delta;
  const expected = 1 - (welfare(0.2, 2) / 2 + welfare(0.5, 6) / 6) / (1 / 2 + 1 / 6);
  assertClose(transposed(preview(halves, [1, 1], 0).measures).gini([2, 6]), expected, 1e-6);
});

test("a bilinear function is read exactly between the lines of an uneven grid", () => {
  const at = (a: number, b: number) => 1 + 2 * a - 3 * b + 5 * a * b;
  const [x, y] = [
    [0, 0.2, 1],
    [0, 0.1, 0.5, 1],
  ];
  const grid = { x, y, values: x.flatMap((a) => y.map((b) => at(a, b))) };
  assertClose(interpolate(grid, 0.7, 0.2), at(0.7, 0.2), 1e-12);
  assertClose(interpolate(grid, 2, -1), at(1, 0), 1e-12);
});

import assert from "node:assert/strict";
import { test } from "node:test";
import { csvCell } from "../src/download/tables";
import { amount, index, percent } from "../src/format";
import { verdict } from "../src/views/verdict";

test("numbers read naturally", () => {
  assert.deepEqual([-0.1934, -1e-9, 0.7575312].map(index), ["-0.193", "0.000", "0.758"]);
  assert.deepEqual([0.25, 0.0612, 0.000123, -1e-12].map(percent), ["25%", "6.1%", "0.012%", "0%"]);
  assert.deepEqual([0, 0.05, 1200, 3e9, -1e5].map(amount), ["0", "0.05", "1.2k", "3B", "−100k"]);
});

test("text stays text in a spreadsheet, and numbers stay numbers", () => {
  assert.deepEqual(["=1+1", " @x", "-a", 'a,"b"', -0.5].map(csvCell), [
    "'=1+1",
    "' @x",
    "'-a",
    '"a,""b"""',
    "-0.5",
  ]);
});

test("a verdict gives both orders, and the places where they cross", () => {
  const shares = [[0.1, 0.1], null] as const;
  const ranks = [
    [0.5, 0.5],
    [0.5, 1],
  ] as const;
  assert.equal(
    verdict({ tolerance: 0.001, ranks, shares }, "A", true),
    "Against “A”, this is more equal in the weak order. The Lorenz maps cross: it leads at " +
      "r = (0.50, 0.50) and trails at (0.50, 1.00) (within 0.001).",
  );
  assert.equal(
    verdict({ tolerance: 0.005, ranks: shares, shares }, "A", false),
    "Against “A”, this is more equal in both the Lorenz order and the weak order (preview, within 0.005).",
  );
});

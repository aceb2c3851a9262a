import assert from "node:assert/strict";
import { test } from "node:test";
import { csvCell } from "../src/download/tables";
import { amount, index, percent, point } from "../src/format";
import { headline, reasons } from "../src/readouts/verdict";

test("numbers read naturally", () => {
  assert.deepEqual([-0.1934, -1e-9, 0.7575312].map(index), ["-0.193", "0.000", "0.758"]);
  assert.deepEqual([0.25, 0.0612, 0.000123, -1e-12].map(percent), ["25%", "6.1%", "0.012%", "0%"]);
  assert.deepEqual([0, 0.05, 1200, 3e9, -1e5].map(amount), ["0", "0.05", "1.2k", "3B", "−100k"]);
});

test("a place near an edge is not rounded onto it", () => {
  assert.equal(point([0.9999, 0.00002]), "(0.9999, 0.00002)");
  assert.equal(point([1, 0.99]), "(1.00, 0.99)");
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

test("a verdict leads with who is more equal, and keeps the two orders for the reasons", () => {
  const [here, there] = [[0.5, 0.5] as const, [0.5, 1] as const];
  const leads = {
    own: [here, null],
    pin: [null, there],
    both: [here, there],
    none: [null, null],
  } as const;
  const found = (lorenz: keyof typeof leads, weak: keyof typeof leads) => ({
    tolerance: 0.001,
    ranks: leads[lorenz],
    shares: leads[weak],
  });
  const said = (...orders: Parameters<typeof found>) =>
    headline(found(...orders), "Now", "A", true);
  assert.equal(said("own", "own"), "The current one is more equal, at every rank.");
  assert.equal(said("pin", "none"), "“A” is more equal, at every rank.");
  assert.equal(said("both", "pin"), "“A” is more equal, going by the α-curves.");
  assert.equal(said("both", "both"), "Neither is more equal throughout.");
  assert.match(headline(found("both", "both"), "Now", "A", true, 0.2), /they cross at α = 0.2\.$/);
  assert.equal(said("both", "none"), "The α-curves agree, but the Lorenz maps cross.");
  assert.equal(said("none", "none"), "Neither is more equal: no difference shows.");
  assert.match(headline(found("own", "own"), "Now", "A", false), /looks more equal/);
  const [weak, lorenz, status] = reasons(found("both", "pin"), "A", false);
  assert.match(weak, /The current one looks less equal than “A”/);
  assert.match(lorenz, /leads at r = \(0.50, 0.50\) and trails at \(0.50, 1.00\)/);
  assert.match(status, /preview/);
});

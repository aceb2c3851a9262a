import assert from "node:assert/strict";
import { test } from "node:test";
import { both, type Pair } from "../src/engine/cloud";
import { type Measures, RANKS } from "../src/engine/frame";
import { ontoLevel, regionBelow } from "../src/views/region";

function mapOf(shares: (r1: number, r2: number) => Pair): Measures {
  const grids = both((j) => [...RANKS].flatMap((r1) => [...RANKS].map((r2) => shares(r1, r2)[j])));
  return { shareGrid: () => grids } as unknown as Measures;
}

const EQUALITY = mapOf((r1, r2) => [r1 * r2, r1 * r2]);

test("under equality the area below z is z(1 − ln z), with z the smaller share", () => {
  for (const z of [
    [0.3, 0.7],
    [0.9, 0.05],
    [1, 1],
  ] as const) {
    const least = Math.min(...z);
    assert.ok(Math.abs(regionBelow(EQUALITY, z).area - least * (1 - Math.log(least))) < 2e-5);
  }
  assert.equal(regionBelow(EQUALITY, [-0.1, 0.5]).area, 0);
});

test("with debts, the region below a negative share is a band that starts above the axis", () => {
  // L₂ = r₂(2r₂ − 1) is at most −0.08 between r₂ = 0.1 and 0.4.
  const { area, pieces } = regionBelow(
    mapOf((r1, r2) => [r1 * r2, r2 * (2 * r2 - 1)]),
    [1, -0.08],
  );
  assert.ok(Math.abs(area - 0.3) < 1e-5);
  assert.ok(pieces.every(([, from, to]) => Math.abs(from - 0.1) + Math.abs(to - 0.4) < 1e-5));
});

test("a point is brought onto the α-curve from either side", () => {
  for (const z of [
    [0.05, 0.6],
    [1, 0.9],
  ] as const) {
    const least = Math.min(...ontoLevel(EQUALITY, z, 0.8, [0, 0]));
    assert.ok(Math.abs(least * (1 - Math.log(least)) - 0.8) < 1e-4);
  }
});

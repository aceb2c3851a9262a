import assert from "node:assert/strict";
import { test } from "node:test";
import { Finals, type Request } from "../src/results/finals";
import { Pace } from "../src/results/pace";

/** Whether each frame was coarse, on a machine that takes `fine` or `coarse` milliseconds. */
function drag(pace: Pace, fine: (frame: number) => number, coarse: number): boolean[] {
  const drawn = Array.from({ length: 30 }, (_, frame) => {
    pace.begin(true);
    pace.took(pace.coarse ? coarse : fine(frame));
    return pace.coarse;
  });
  pace.begin(false);
  assert.equal(pace.coarse, false);
  return drawn;
}

test("stalls cost a quick machine no detail", () => {
  const stalling = (frame: number) => (frame % 10 < 3 ? 200 : 10);
  assert.ok(!drag(new Pace(), stalling, 6).includes(true));
});

test("a slow machine drops detail once, and regains it only between drags", () => {
  const pace = new Pace();
  const first = drag(pace, () => 30, 16);
  assert.ok(first.indexOf(true) < 10 && first.lastIndexOf(false) === first.indexOf(true) - 1);
  assert.ok(!drag(pace, () => 30, 16).includes(false));
  assert.ok(!drag(pace, () => 8, 5).includes(false));
  assert.ok(!drag(pace, () => 8, 5).includes(true));
});

test("the stand-in is asked only while Python is silent, and fails quietly", async () => {
  const scene = { source: "lognormal", rho: 0, sigma1: 1, sigma2: 1 };
  const python = { overdue: false, ask: () => new Promise<never>(() => {}) };
  const asked: Request[] = [];
  const standIn = {
    answers: () => true,
    abandon() {},
    async ask(_: string, request: Request): Promise<never> {
      asked.push(request);
      throw new Error("No cells.");
    },
  };
  const wanted = { scene, rank: [0.5, 0.5] as const, pins: [], against: null };
  const finals = new Finals(
    python,
    () => wanted,
    () => {},
    standIn,
  );
  finals.fetch();
  assert.equal(asked.length, 0);
  python.overdue = true;
  await finals.fetch();
  assert.deepEqual(asked, [{ kind: "final", scene, rank: wanted.rank }]);
  assert.equal(finals.failure(scene), undefined);
});

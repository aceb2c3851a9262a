/** A result that is kept must be given back only for what it was worked out for. */

import assert from "node:assert/strict";
import { test } from "node:test";
import { preview } from "../src/engine/preview";
import type { Final } from "../src/results/final";
import { Finals, type Request, type Wanted } from "../src/results/finals";
import { Frames } from "../src/results/frames";
import { NO_POLICY } from "../src/state/parameters";
import type { Scene, State } from "../src/state/state";
import { assertClose } from "./support";

const scene: Scene = {
  ...{ dataset: "table", group: null, people: null, exact: false, names: ["a", "b"] },
  ...{ rho: 0, sigma1: 1, sigma2: 1, ...NO_POLICY },
};

test("each pin has a verdict of its own", async () => {
  const pins = [0.3, 0.6].map((rho) => ({ ...scene, rho }));
  const wanted: Wanted = { scene, rank: [0.5, 0.5], pins, against: null };
  const arrays = { r1: [0.5], r2: [0.5] };
  const python = {
    overdue: false,
    ask: async (_: string, request: object) =>
      ({ arrays, tolerance: (request as Request).other?.rho }) as never,
  };
  const finals = new Finals(
    python,
    () => wanted,
    () => {},
  );
  for (wanted.against of pins) await finals.fetch();
  assert.deepEqual(
    pins.map((pin) => finals.comparison(scene, pin)?.tolerance),
    [0.3, 0.6],
  );
});

test("a resource's own final Gini outlasts a move of ρ, but not of its σ or its tax", () => {
  // A summary of 1,000 rows, in which each resource has a Gini of 1/4.
  const [x1, x2] = [
    [1, 1, 3, 3],
    [1, 3, 1, 3],
  ];
  const points = { x1, x2, leading: x1, residual: x2, weight: [1, 1, 1, 1] };
  const populations = [{ group: null, observed: scene, latent: 0, rows: 1000, points }];
  const _datasets = { table: { populations }, other: { populations } };
  const state = { _datasets, _pins: [] } as unknown as State;
  const marginals = [0.26, 0.27].map((gini) => ({ gini: () => gini }));
  const final = { ...preview(null, [0, 0], 0), marginals } as unknown as Final;
  const frames = new Frames({ get: (each: Scene) => (each === scene ? final : null) } as Finals);

  const cases: [Partial<Scene> | null, number[]][] = [
    [null, [0.26, 0.27]],
    [{ rho: 0.5 }, [0.26, 0.27]],
    [{ tax1: 0.5 }, [0.125, 0.27]],
    [{ tax2: 0.2 }, [0.26, 0.2]],
    [{ sigma1: 2 }, [0.4, 0.27]],
    [{ sigma2: 0 }, [0.26, 0]],
    [{ dataset: "other" }, [0.25, 0.25]],
  ];
  for (const [move, expected] of cases) {
    const shown = frames.best(state, move ? { ...scene, ...move } : scene).marginals;
    for (const j of [0, 1]) assertClose(shown[j].gini(2), expected[j], 1e-9);
  }
});

test("a verdict is not kept for resources that have been renamed", async () => {
  const wanted: Wanted = { scene, rank: [0.5, 0.5], pins: [], against: scene };
  const python = {
    overdue: false,
    ask: async () => ({ arrays: { r1: [0.5], r2: [0.5] } }) as never,
  };
  const finals = new Finals(
    python,
    () => wanted,
    () => {},
  );
  await finals.fetch();
  const swapped: Scene = { ...scene, names: ["b", "a"] };
  assert.ok(finals.get(swapped) && finals.comparison(scene, scene));
  assert.equal(finals.comparison(swapped, scene), undefined);
});

import assert from "node:assert/strict";
import type { Observed } from "../src/engine/allocations/reshape";
import { meanOfOne, sumToOne } from "../src/engine/cloud";
import type { Listener, Model } from "../src/host/model";

export function assertClose(actual: number, expected: number, tolerance: number): void {
  assert.ok(
    Math.abs(actual - expected) <= tolerance,
    `${actual} is not ${expected} ± ${tolerance}`,
  );
}

/** Rows that a preview at σ = (1, 1) and ρ = 0 leaves as they are. */
export function rows(points: number[][], weights = points.map(() => 1)): Observed {
  const weight = sumToOne(weights);
  const [x1, x2] = [0, 1].map((j) =>
    meanOfOne(
      Float64Array.from(points, (point) => point[j]),
      weight,
    ),
  );
  return {
    x1,
    x2,
    weight,
    sigma: [1, 1],
    rho: 0,
    latent: 0,
    leading: x1,
    residual: x2,
    areRows: true,
  };
}

/** A seeded stream of numbers between 0 and 1. */
export function uniform(seed: number): () => number {
  let state = seed * 7919 + 1;
  return () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
}

/** A model that records what is sent, and lets a test speak for the kernel. */
export function fakeModel(values: Record<string, unknown> = {}) {
  const listeners = new Map<string, Set<Listener>>();
  const sent: Record<string, unknown>[] = [];
  const saved: Record<string, unknown>[] = [];
  const emit = (event: string, ...content: unknown[]) => {
    for (const listener of listeners.get(event) ?? []) listener(...(content as [never, never]));
  };
  const model: Model = {
    get: (name) => values[name],
    set(name, value) {
      values[name] = value;
      emit(`change:${name}`);
    },
    save_changes: () => void saved.push({ ...values }),
    on: (event, listener) =>
      listeners.set(event, (listeners.get(event) ?? new Set()).add(listener)),
    off: (event, listener) => listeners.get(event)?.delete(listener),
    send: (content) => void sent.push(content as Record<string, unknown>),
  };
  const listening = () => [...listeners.values()].reduce((sum, set) => sum + set.size, 0);
  return { model, sent, saved, emit, listening };
}

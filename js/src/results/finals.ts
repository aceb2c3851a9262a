/** Fetches final results, one request at a time and always for what is on show now. */

import { messageOf } from "../dom";
import type { Pair } from "../engine/cloud";
import type { Comparison } from "../engine/measures/compare";
import { LostRequest, type Python } from "../host/python";
import { MOST_PINS, type Scene, sceneKey } from "../state/state";
import { decodeFinal, type Final } from "./final";
import { Recent } from "./recent";

export interface Wanted {
  scene: Scene;
  rank: Pair;
  pins: readonly Scene[];
  against: Scene | null;
}

export class Finals {
  private readonly finals = new Recent<Final>(MOST_PINS + 4);
  private readonly comparisons = new Recent<Comparison>(MOST_PINS);
  private readonly failures = new Map<string, string>();
  private busy = false;

  /** `wanted` gives null while the controls move. */
  constructor(
    private readonly python: Python,
    private readonly wanted: () => Wanted | null,
    private readonly onAnswer: () => void,
  ) {}

  get(scene: Scene): Final | undefined {
    return this.finals.get(sceneKey(scene));
  }

  failure(scene: Scene): string | undefined {
    return this.failures.get(sceneKey(scene));
  }

  comparison(scene: Scene, other: Scene): Comparison | undefined {
    return this.comparisons.get(sceneKey(scene) + sceneKey(other));
  }

  /** Gives what failed another chance, since an interrupt says nothing about the scene. */
  forgetFailures(): void {
    this.failures.clear();
  }

  async fetch(): Promise<void> {
    if (this.busy) return;
    this.busy = true;
    for (let job = this.next(); job; job = this.next()) {
      try {
        await job.run();
      } catch (error) {
        if (!(error instanceof LostRequest)) this.failures.set(job.key, messageOf(error));
      }
      this.onAnswer();
    }
    this.busy = false;
  }

  private next(): { key: string; run(): Promise<unknown> } | null {
    const wanted = this.wanted();
    if (!wanted) return null;
    const { scene, rank, pins, against } = wanted;
    for (const each of [scene, ...pins]) {
      const key = sceneKey(each);
      const held = this.finals.get(key);
      if (this.failures.has(key) || (held && (each !== scene || held.holds(rank)))) continue;
      const run = async () => {
        const { arrays } = await this.python.ask("final", { scene: each, rank });
        this.finals.set(key, decodeFinal(arrays));
      };
      return { key, run };
    }
    if (!against || !this.get(scene) || !this.get(against)) return null;
    const key = sceneKey(scene) + sceneKey(against);
    if (this.failures.has(key) || this.comparisons.get(key)) return null;
    const request = { scene, other: against };
    return {
      key,
      run: async () =>
        this.comparisons.set(key, await this.python.ask<Comparison>("compare", request)),
    };
  }
}

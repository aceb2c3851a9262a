/** Fetches final results, one request at a time and always for what is on show now. */

import { messageOf } from "../dom";
import type { Pair } from "../engine/cloud";
import type { Comparison } from "../engine/measures/compare";
import { type Arrays, LostRequest, type Python } from "../host/python";
import { comparisonKey, sceneKey } from "../state/scenes";
import type { Scene } from "../state/state";
import { MOST_PINS } from "../state/state";
import { decodeFinal, type Final } from "./final";
import { Recent } from "./recent";

export interface Wanted {
  scene: Scene;
  rank: Pair;
  pins: readonly Scene[];
  against: Scene | null;
}

/** For a scene's final result at a rank, or for its comparison with another. */
export interface Request {
  scene: Scene;
  rank?: Pair;
  other?: Scene;
}

interface Solver {
  ask<Answer>(kind: "final" | "compare", request: Request): Promise<Answer>;
}

/** Answers some of what Python would, where there is no Python or it has gone silent. */
export interface StandIn extends Solver {
  answers(request: Request): boolean;
  /** Drops the work in hand, whose request is then lost. */
  abandon(): void;
}

export class Finals {
  private readonly finals = new Recent<Final>(MOST_PINS + 4);
  private readonly comparisons = new Recent<Comparison>(MOST_PINS);
  private readonly failures = new Map<string, string>();
  /** What the stand-in failed at stays a preview, which needs no apology. */
  private readonly beyondStandIn = new Set<string>();
  private readonly busy = new Set<Solver>();

  /** `wanted` gives null while the controls move. */
  constructor(
    private readonly python: Pick<Python, "ask" | "overdue"> | null,
    private readonly wanted: () => Wanted | null,
    private readonly onAnswer: () => void,
    private readonly standIn?: StandIn,
  ) {}

  get(scene: Scene): Final | undefined {
    return this.finals.get(sceneKey(scene));
  }

  failure(scene: Scene): string | undefined {
    return this.failures.get(sceneKey(scene));
  }

  comparison(scene: Scene, other: Scene): Comparison | undefined {
    return this.comparisons.get(keyOf({ scene, other }));
  }

  /** Whether a final result will follow once the controls rest. */
  expects(scene: Scene): boolean {
    return this.python !== null || this.standsIn({ scene });
  }

  /** For a new scene. An interrupt says nothing about a scene, so what failed gets another chance. */
  forgetFailures(): void {
    this.failures.clear();
    this.beyondStandIn.clear();
    // On a laptop with one free core, old work would slow the drag and hold up the next answer.
    this.standIn?.abandon();
  }

  async fetch(): Promise<void> {
    const { python, standIn } = this;
    await Promise.all([
      python && this.work(python as Solver, (request) => !this.failures.has(keyOf(request))),
      standIn && this.work(standIn, (request) => this.standsIn(request)),
    ]);
  }

  private standsIn(request: Request): boolean {
    if (this.python?.overdue === false || this.beyondStandIn.has(keyOf(request))) return false;
    return this.standIn?.answers(request) ?? false;
  }

  private async work(solver: Solver, takes: (request: Request) => boolean): Promise<void> {
    if (this.busy.has(solver)) return;
    this.busy.add(solver);
    for (let next = this.missing().find(takes); next; next = this.missing().find(takes)) {
      const key = keyOf(next);
      try {
        if (next.other) this.comparisons.set(key, await solver.ask("compare", next));
        else {
          const { arrays } = await solver.ask<{ arrays: Arrays }>("final", next);
          this.finals.set(key, decodeFinal(arrays));
        }
      } catch (error) {
        if (!(error instanceof LostRequest)) {
          if (solver === this.standIn) this.beyondStandIn.add(key);
          else this.failures.set(key, messageOf(error));
        }
      }
      this.onAnswer();
    }
    this.busy.delete(solver);
  }

  /** Most urgent first. */
  private missing(): Request[] {
    const wanted = this.wanted();
    if (!wanted) return [];
    const { scene, rank, pins, against } = wanted;
    const requests: Request[] = [scene, ...pins]
      .filter((each) => !(each === scene ? this.get(each)?.holds(rank) : this.get(each)))
      .map((each) => ({ scene: each, rank }));
    if (against && this.get(scene) && this.get(against) && !this.comparison(scene, against)) {
      requests.push({ scene, other: against });
    }
    return requests;
  }
}

function keyOf({ scene, other }: Request): string {
  return other ? comparisonKey(scene, other) : sceneKey(scene);
}

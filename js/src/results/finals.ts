/** Fetches final results, one request at a time and always for what is on show now. */

import { messageOf } from "../dom";
import type { Pair } from "../engine/cloud";
import type { Comparison } from "../engine/measures/compare";
import { type Arrays, LostRequest, type Python } from "../host/python";
import { comparisonKey, sceneKey } from "../state/scenes";
import { MOST_PINS, type Scene } from "../state/state";
import { decodeFinal, type Final, type Indices } from "./final";
import { Recent } from "./recent";

export interface Wanted {
  scene: Scene;
  rank: Pair;
  pins: readonly Scene[];
  against: Scene | null;
  /** The δ at which to split the change from `against` into its parts, if they are on show. */
  deltas?: Pair;
  /** Groups of the dataset on show whose indices only Python can give. */
  years?: readonly string[];
}

/** For a scene at a rank, its comparison with another, the parts of that change, or its year. */
export interface Request {
  kind: "final" | "compare" | "parts" | "year";
  scene: Scene;
  rank?: Pair;
  other?: Scene;
  deltas?: Pair;
}

type Answer = Comparison & { arrays: Arrays; parts: number[] };

interface Solver {
  ask<Reply>(kind: Request["kind"], request: Request): Promise<Reply>;
}

/** Answers some of what Python would, where there is no Python or it has gone silent. */
export interface StandIn extends Solver {
  /** `roughly` allows for a table of which the browser has only a summary. */
  answers(request: Request, roughly: boolean): boolean;
  /** Drops the work in hand, whose request is then lost. */
  abandon(): void;
}

export class Finals {
  private readonly finals = new Recent<Final>(MOST_PINS + 4);
  private readonly comparisons = new Recent<Comparison>(MOST_PINS);
  private readonly splits = new Recent<number[]>(MOST_PINS);
  private readonly years = new Map<string, Final>();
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
    return this.comparisons.get(keyOf({ kind: "compare", scene, other }));
  }

  /** What each resource and their dependence add to the S-Gini of `other`. */
  parts(scene: Scene, other: Scene, deltas: Pair): number[] | undefined {
    return this.splits.get(keyOf({ kind: "parts", scene, other, deltas }));
  }

  /** The indices of the scene's group as observed. */
  year(scene: Scene): Indices | undefined {
    return this.years.get(keyOf({ kind: "year", scene }));
  }

  /** Whether a final result will follow once the controls rest. */
  expects(scene: Scene): boolean {
    return this.python !== null || this.standsIn({ kind: "final", scene });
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
    const isForPython = (request: Request) =>
      !this.failures.has(keyOf(request)) && !(request.kind === "parts" && this.standsIn(request));
    await Promise.all([
      python && this.work(python as Solver, isForPython),
      standIn && this.work(standIn, (request) => this.standsIn(request)),
    ]);
  }

  /** Parts take seconds, so they stay out of the way of Python's other answers where they can. */
  private standsIn(request: Request): boolean {
    const [{ python }, isParts] = [this, request.kind === "parts"];
    if (request.kind === "year" || this.beyondStandIn.has(keyOf(request))) return false;
    if (python?.overdue === false && !isParts) return false;
    return this.standIn?.answers(request, isParts && !python) ?? false;
  }

  private async work(solver: Solver, takes: (request: Request) => boolean): Promise<void> {
    if (this.busy.has(solver)) return;
    this.busy.add(solver);
    for (let next = this.missing().find(takes); next; next = this.missing().find(takes)) {
      const key = keyOf(next);
      try {
        const answer = await solver.ask<Answer>(next.kind, next);
        if (next.kind === "compare") this.comparisons.set(key, answer);
        else if (next.kind === "parts") this.splits.set(key, answer.parts);
        else (next.kind === "year" ? this.years : this.finals).set(key, decodeFinal(answer.arrays));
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
    const { scene, rank, pins, against, deltas, years = [] } = wanted;
    const unsolved = (scenes: readonly Scene[]) =>
      scenes
        .filter((each) => !(each === scene ? this.get(each)?.holds(rank) : this.get(each)))
        .map((each): Request => ({ kind: "final", scene: each, rank }));
    const requests = unsolved([scene, against ?? scene]);
    if (against && this.get(scene) && this.get(against) && !this.comparison(scene, against)) {
      requests.unshift({ kind: "compare", scene, other: against });
    }
    if (against && deltas && !this.parts(scene, against, deltas)) {
      requests.push({ kind: "parts", scene, other: against, deltas });
    }
    requests.push(...unsolved(pins));
    const unknown = years.map((group) => ({ ...scene, group })).filter((each) => !this.year(each));
    return [...requests, ...unknown.map((each): Request => ({ kind: "year", scene: each }))];
  }
}

function keyOf({ kind, scene, other, deltas = [0, 0] }: Request): string {
  if (kind === "year") return JSON.stringify([scene.dataset, scene.group]);
  return other ? comparisonKey(scene, other) + deltas : sceneKey(scene);
}

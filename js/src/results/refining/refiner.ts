/** Stands in for Python, in a worker, so that a weak laptop's page never freezes for a solve. */

import { LostRequest } from "../../host/python";
import type { State } from "../../state/state";
import type { Request, StandIn } from "../finals";
import { jobOf } from "./job";
import script from "./worker?script";

/** Beyond this a lognormal's richest are too few for the browser's solver to place as Python does. */
const LARGEST_SIGMA = 2.5;

// A notebook's panels share one worker, and take turns.
const users = new Set<Refiner>();
let turn: Promise<unknown> = Promise.resolve();
let worker: Worker | null = null;
let url = "";
/** Some hosts allow no workers. Their panels keep to previews. */
let refused = false;

function stopWorker(): void {
  worker?.terminate();
  worker = null;
}

function solve<Answer>(message: object, signal: AbortSignal): Promise<Answer> {
  return new Promise((resolve, reject) => {
    if (signal.aborted || refused) return reject(new LostRequest());
    const lose = (isRefusal: boolean) => {
      refused ||= isRefusal;
      stopWorker();
      reject(new LostRequest());
    };
    try {
      url ||= URL.createObjectURL(new Blob([script], { type: "text/javascript" }));
      worker ??= new Worker(url);
    } catch {
      return lose(true);
    }
    signal.onabort = () => lose(false);
    worker.onerror = () => lose(true);
    worker.onmessage = ({ data: { reply, error } }) => {
      signal.onabort = null;
      if (error) reject(new Error(error));
      else resolve(reply);
    };
    worker.postMessage(message);
  });
}

export class Refiner implements StandIn {
  private request = new AbortController();

  constructor(
    private readonly state: () => State,
    private readonly signal: AbortSignal,
  ) {
    users.add(this);
    signal.addEventListener("abort", () => {
      this.abandon();
      users.delete(this);
      if (!users.size) stopWorker();
    });
  }

  /** Not a table of which the browser has only a summary. */
  answers({ scene, other }: Request, roughly: boolean): boolean {
    if (refused || this.signal.aborted) return false;
    if (roughly) return true;
    return [scene, other ?? scene].every((each) => {
      const points = jobOf(this.state(), each, true).recipe.observed;
      return points ? points.areRows : Math.max(each.sigma1, each.sigma2) <= LARGEST_SIGMA;
    });
  }

  ask<Answer>(kind: string, { scene, other, rank, deltas }: Request): Promise<Answer> {
    const state = this.state();
    const jobs = { job: jobOf(state, scene, true), other: other && jobOf(state, other, true) };
    this.request = new AbortController();
    const { signal } = this.request;
    const answer = turn.then(() => solve<Answer>({ kind, rank, deltas, ...jobs }, signal));
    turn = answer.catch(() => {});
    return answer;
  }

  abandon(): void {
    this.request.abort();
  }
}

/** Stands in for Python, in a worker, so that a weak laptop's page never freezes for a solve. */

import { LostRequest } from "../../host/python";
import type { State } from "../../state/state";
import type { Request, StandIn } from "../finals";
import { jobOf } from "./job";
import script from "./worker?script";

/** Beyond this a lognormal's richest are too few for the browser's solver to place as Python does. */
const LARGEST_SIGMA = 2.5;

export class Refiner implements StandIn {
  private worker: Worker | null = null;
  private url = "";
  private reject: ((error: Error) => void) | null = null;
  /** Some hosts allow no workers. Their panels keep to previews. */
  private refused = false;

  constructor(
    private readonly state: () => State,
    private readonly signal: AbortSignal,
  ) {
    signal.addEventListener("abort", () => {
      this.stop();
      URL.revokeObjectURL(this.url);
    });
  }

  /** Not a table of which the browser has only a summary. */
  answers({ scene, other }: Request): boolean {
    if (this.refused || this.signal.aborted) return false;
    return [scene, other ?? scene].every((each) => {
      const points = jobOf(this.state(), each, true).recipe.observed;
      return points ? points.areRows : Math.max(each.sigma1, each.sigma2) <= LARGEST_SIGMA;
    });
  }

  ask<Answer>(kind: string, { scene, other, rank }: Request): Promise<Answer> {
    const state = this.state();
    const jobs = { job: jobOf(state, scene, true), other: other && jobOf(state, other, true) };
    return new Promise((resolve, reject) => {
      this.reject = reject;
      const refuse = () => {
        this.refused = true;
        this.stop();
      };
      try {
        this.url ||= URL.createObjectURL(new Blob([script], { type: "text/javascript" }));
        this.worker ??= new Worker(this.url);
      } catch {
        return refuse();
      }
      this.worker.onerror = refuse;
      this.worker.onmessage = ({ data: { reply, error } }) => {
        this.reject = null;
        if (error) reject(new Error(error));
        else resolve(reply);
      };
      this.worker.postMessage({ kind, rank, ...jobs });
    });
  }

  abandon(): void {
    if (this.reject) this.stop();
  }

  private stop(): void {
    this.worker?.terminate();
    this.reject?.(new LostRequest());
    this.worker = this.reject = null;
  }
}

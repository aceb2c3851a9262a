/** Requests to the kernel, answered by `panel/messages.py`. */

import { uniqueId } from "../dom";
import { listen, type Model } from "./model";

const PATIENCE_MS = 4000;

export type Arrays = Record<string, Float32Array>;

/** The request never reached Python, or its answer never came back. Asking again may help. */
export class LostRequest extends Error {}

interface Reply {
  id?: string;
  arrays?: string[];
  error?: string;
}

export class Python {
  /** Whether an answer has been due for some seconds. */
  overdue = false;
  private readonly waiting = new Map<string, PromiseWithResolvers<never>>();
  private readonly prefix = uniqueId();
  private sent = 0;
  private timer = 0;

  constructor(
    private readonly model: Model,
    private readonly onOverdueChange: () => void,
    private readonly signal: AbortSignal,
  ) {
    listen(model, ["msg:custom"], this.hear.bind(this), signal);
    signal.addEventListener("abort", () => {
      clearTimeout(this.timer);
      this.waiting.clear();
    });
  }

  ask<Answer = object>(
    kind: string,
    body: object = {},
    buffers: ArrayBuffer[] = [],
  ): Promise<Answer & { arrays: Arrays }> {
    const answer = Promise.withResolvers<never>();
    if (!this.waiting.size) this.watch(PATIENCE_MS);
    this.waiting.set(this.post(kind, body, buffers), answer);
    return answer.promise;
  }

  /** A request whose answer does not matter. */
  post(kind: string, body: object = {}, buffers: ArrayBuffer[] = []): string {
    const id = `${this.prefix}:${++this.sent}`;
    try {
      this.model.send({ id, kind, ...body }, undefined, buffers);
    } catch {
      // A dead kernel is reported like a silent one.
    }
    return id;
  }

  /** Python answers in order, so a ping that overtakes a request proves that request lost. */
  private watch(delay: number): void {
    clearTimeout(this.timer);
    if (this.signal.aborted) return;
    this.timer = setTimeout(() => {
      this.setOverdue(true);
      this.post("ping");
      this.watch(Math.min(1.5 * delay, 60_000));
    }, delay);
  }

  private hear(reply: Reply, buffers: (DataView | ArrayBuffer)[] = []): void {
    const { id } = reply;
    if (typeof id !== "string" || !id.startsWith(`${this.prefix}:`)) return;
    const arrays = (reply.arrays ?? []).map((name, k) => [name, floats(buffers[k])]);
    const position = (of: string) => Number(of.split(":")[1]);
    for (const [other, { resolve, reject }] of this.waiting) {
      if (position(other) > position(id)) break;
      this.waiting.delete(other);
      if (other !== id) reject(new LostRequest("Python did not get the request. Try again."));
      else if (reply.error) reject(new Error(reply.error));
      else resolve({ ...reply, arrays: Object.fromEntries(arrays) } as never);
    }
    this.setOverdue(false);
    if (this.waiting.size) this.watch(PATIENCE_MS);
    else clearTimeout(this.timer);
  }

  private setOverdue(overdue: boolean): void {
    if (overdue === this.overdue) return;
    this.overdue = overdue;
    this.onOverdueChange();
  }
}

/** A copy, because a view into a message need not be aligned for floats. */
function floats(buffer: DataView | ArrayBuffer): Float32Array {
  const view = ArrayBuffer.isView(buffer) ? buffer : new DataView(buffer);
  return new Float32Array(view.buffer.slice(view.byteOffset, view.byteOffset + view.byteLength));
}

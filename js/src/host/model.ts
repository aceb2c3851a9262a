/** The part of anywidget's model that the panel uses, and a stand-in for pages without one. */

import type { State } from "../state/state";

export type Listener = (content: never, buffers: never) => void;

export interface Model {
  get(name: string): unknown;
  set(name: string, value: unknown): void;
  save_changes(): void;
  on(event: string, listener: Listener): void;
  off(event: string, listener: Listener): void;
  send(content: unknown, callbacks?: unknown, buffers?: ArrayBuffer[]): void;
}

export function listen(model: Model, events: string[], listener: Listener, until: AbortSignal) {
  for (const event of events) {
    model.on(event, listener);
    until.addEventListener("abort", () => model.off(event, listener));
  }
}

export function pageModel(state: State): Model {
  const values = new Map<string, unknown>(Object.entries(state));
  const nobodyListens = () => {};
  return {
    get: (name) => values.get(name),
    set: (name, value) => void values.set(name, value),
    save_changes: nobodyListens,
    on: nobodyListens,
    off: nobodyListens,
    send: nobodyListens,
  };
}

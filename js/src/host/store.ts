/** The shared traits, with this view's latest changes on top. */

import { changeDetector, uniqueId } from "../dom";
import { RESHAPING } from "../state/parameters";
import { type State, TRAITS } from "../state/state";
import { type TypedRows, typedDataset } from "../state/typed-rows";
import { listen, type Model } from "./model";

/** Often enough for linked widgets to follow a drag, seldom enough to leave the frames alone. */
const SEND_EVERY = { ms: 120, changes: 6 };
const MOVES = [...RESHAPING, "exact"] as const;
const CHANGES = TRAITS.map((name) => `change:${name}`);

type Datasets = State["_datasets"];

export class Store {
  private unsent: Partial<State> = {};
  private snapshot: State | null = null;
  private datasets: Datasets = {};
  private readonly datasetsChanged = changeDetector();
  private timer = 0;
  private changes = 0;
  private sending = false;
  private changedSinceRest = false;

  constructor(
    private readonly model: Model,
    private readonly onChange: () => void,
    signal: AbortSignal,
  ) {
    const heard = () => {
      if (!this.sending) this.changed();
    };
    // Moves that were made on other data must not reshape the new.
    const replaced = () => {
      if (this.sending || "_dataset" in this.unsent || "_group" in this.unsent) return;
      for (const name of MOVES) delete this.unsent[name];
    };
    listen(model, ["change:_dataset", "change:_group"], replaced, signal);
    listen(model, CHANGES, heard, signal);
    signal.addEventListener("abort", () => clearTimeout(this.timer));
  }

  get state(): State {
    this.snapshot ??= {
      ...Object.fromEntries(TRAITS.map((name) => [name, this.model.get(name)])),
      _datasets: this.allDatasets(),
      ...this.unsent,
    } as State;
    return this.snapshot;
  }

  /** Python sends the built-in datasets once, and the user's whenever they change. */
  private allDatasets(): Datasets {
    const own = this.model.get("_datasets") as Datasets;
    if (this.datasetsChanged(own, this.model.get("_typed"))) {
      const all = { ...(this.model.get("_built_in") as Datasets), ...own };
      for (const [id, rows] of this.typedRows)
        all[id] = this.datasets[id] ?? typedDataset(id, rows);
      this.datasets = all;
    }
    return this.datasets;
  }

  private get typedRows(): [string, TypedRows][] {
    return Object.entries(this.model.get("_typed") ?? {});
  }

  /** Returns the new dataset's id. Python gets the rows with the next change, and only once. */
  addDataset(rows: TypedRows): string {
    const numbers = Object.keys(this.state._datasets).map((id) => Number(id.replace(/\D/g, "")));
    const id = `data-${Math.max(...numbers) + 1}-typed`;
    const described = this.model.get("_datasets") as Datasets;
    const waiting = this.typedRows.filter(([other]) => !(other in described));
    this.model.set("_typed", { ...Object.fromEntries(waiting), [id]: rows });
    this.snapshot = null;
    return id;
  }

  update(changes: Partial<State>): void {
    const { state } = this;
    // The datasets are Python's alone to change, and an earlier state may hold stale ones.
    const news = Object.entries(changes).filter(
      ([name, to]) => name !== "_datasets" && to !== state[name as keyof State],
    );
    Object.assign(this.unsent, Object.fromEntries(news));
    this.changedSinceRest = true;
    // Counted in changes too, since each message costs a slow machine a good part of a frame.
    if (++this.changes === SEND_EVERY.changes)
      this.timer = setTimeout(() => this.send(), SEND_EVERY.ms);
    this.changed();
  }

  /** Sends what is left, and tells Python's followers that the controls have come to rest. */
  rest(): void {
    if (!this.changedSinceRest) return;
    this.changedSinceRest = false;
    this.send({ _rested: uniqueId() });
  }

  private send(extra: object = {}): void {
    clearTimeout(this.timer);
    this.changes = 0;
    const moved = MOVES.some((name) => name in this.unsent);
    const mark = moved && { _moved_on: [this.state._dataset, this.state._group, uniqueId()] };
    this.sending = true;
    try {
      for (const [name, value] of Object.entries({ ...this.unsent, ...mark, ...extra })) {
        this.model.set(name, value);
      }
      this.unsent = {};
      this.model.save_changes();
    } catch {
      // With no kernel the panel still drags, and the next request says what is missing.
    }
    this.sending = false;
  }

  private changed(): void {
    this.snapshot = null;
    this.onChange();
  }
}

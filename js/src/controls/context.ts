import type { Python } from "../host/python";
import type { Rest } from "../host/rest";
import type { Store } from "../host/store";
import type { Notice } from "./notice";

/** What every control can reach. */
export interface Context {
  root: HTMLElement;
  store: Store;
  /** Null in an exported page. */
  python: Python | null;
  rest: Rest;
  notice: Notice;
  /** Aborts when the view closes. */
  signal: AbortSignal;
}

/** A panel in a notebook's output. It works as in a page for as long as no Python has answered. */

import { listen, type Model } from "../host/model";
import { Python } from "../host/python";
import { Panel } from "./panel";

/** Long enough for a view to be put in its place, as when a cell is moved or run again. */
const GONE_MS = 1000;
/** The marks of nbconvert's and Quarto's exports, and of marimo's. */
const EXPORTED = 'script[type="application/vnd.jupyter.widget-state+json"], marimo-code';
const OUTPUTS = ".jp-OutputArea";

/** `views` holds the open views of this model. Returns what closes this one. */
export function showInNotebook(model: Model, el: HTMLElement, views: Set<Element>): () => void {
  const closing = new AbortController();
  let built: { panel: Panel; host: string; ending: AbortController } | null = null;
  let answered = false;
  const isExported = document.querySelector(EXPORTED) !== null;
  let timer = 0;

  // Python withholds its data while it knows of no view.
  const isWithheld = () => model.get("_format") === null;
  const update = () => {
    clearTimeout(timer);
    const isAlone = !answered && (isExported || python.overdue);
    const host = closing.signal.aborted || isWithheld() ? null : isAlone ? "no-python" : "python";
    if (host === (built?.host ?? null)) return;
    if (host && built?.panel.inUse) {
      timer = setTimeout(update, 250);
      return;
    }
    built?.ending.abort();
    built = null;
    if (!host) return;
    const ending = new AbortController();
    built = { panel: new Panel(model, host, ending.signal), host, ending };
    el.append(built.panel.root);
  };
  const python = new Python(model, update, closing.signal);
  const greet = async () => {
    update();
    // It fails only when a later ping is answered first.
    await python.ask("ping", { presence: "shown" }).catch(() => {});
    answered = true;
    update();
  };
  const follow = () => (isWithheld() && views.has(el) && isPlaced(el) ? greet() : update());
  /** `panel/lifetime.py` tells why it takes two messages. */
  const leaveIfLast = async () => {
    for (const presence of ["unshown", "gone"]) {
      await new Promise((done) => setTimeout(done, GONE_MS));
      if ([...views].some(isPlaced)) return;
      python.post("ping", { presence });
      await new Promise((done) => model.on("change:_format", done));
    }
  };

  views.add(el);
  listen(model, ["change:_format"], follow, closing.signal);
  // For a container that places its children late.
  new ResizeObserver(follow).observe(el);
  greet();
  leaveIfLast();
  return () => {
    closing.abort();
    update();
    views.delete(el);
    leaveIfLast();
  };
}

/**
 * JupyterLab neither places nor closes a view whose output was cleared while it was being made.
 * It also takes cells that are scrolled away out of the document, and those views do count.
 */
function isPlaced(el: Element): boolean {
  return el.isConnected || !document.querySelector(OUTPUTS) || el.closest(OUTPUTS) !== null;
}

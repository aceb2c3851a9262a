/** A panel in a notebook's output. It works as in a page for as long as no Python has answered. */

import type { Model } from "../host/model";
import { Python } from "../host/python";
import { Panel } from "./panel";

/** Long enough for a cell that was moved or run again to show the panel anew. */
const GONE_MS = 1000;
/** The marks of nbconvert's and Quarto's exports, and of marimo's. */
const EXPORTED = 'script[type="application/vnd.jupyter.widget-state+json"], marimo-code';

/** `views` holds the open views of this model. Returns what closes this one. */
export function showInNotebook(model: Model, el: HTMLElement, views: Set<unknown>): () => void {
  const closing = new AbortController();
  let built: { panel: Panel; host: string; ending: AbortController } | null = null;
  let answered = false;
  let silent = document.querySelector(EXPORTED) !== null;
  let timer = 0;

  const update = () => {
    clearTimeout(timer);
    // Python withholds its data while it knows of no view.
    const withheld = closing.signal.aborted || model.get("_format") === null;
    const host = withheld ? null : answered || !silent ? "python" : "no-python";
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
  const noteSilence = () => {
    silent ||= python.overdue;
    update();
  };
  const python = new Python(model, noteSilence, closing.signal);
  const greet = async () => {
    update();
    // It fails only when a later ping is answered first.
    await python.ask("ping").catch(() => {});
    answered = true;
    update();
  };

  views.add(closing);
  model.on("change:_format", greet);
  greet();
  return () => {
    model.off("change:_format", greet);
    closing.abort();
    update();
    views.delete(closing);
    setTimeout(() => views.size || python.post("unshown"), GONE_MS);
  };
}

/** The US survey in one click. Python fetches it on a thread, and is asked how far it has got. */

import type { Context } from "../controls/context";
import type { Sheet } from "../controls/sheet";
import { messageOf, setText } from "../dom";
import { fixed } from "../format";
import type { Python } from "../host/python";

export const SCF_LABEL = "US survey (SCF)";
const ASK_EVERY_MS = 200;

interface Progress {
  shown: boolean;
  /** Bytes, or null when nothing is being downloaded. */
  done: number | null;
  total: number | null;
}

export async function fetchScf({ store, notice }: Context, python: Python, sheet: Sheet) {
  let open = true;
  sheet.open("The Survey of Consumer Finances", () => {
    open = false;
    python.post("scf-cancel");
  });
  const { text, bar } = sheet.showProgress("Fetching it from the Federal Reserve Board…");
  store.rest();
  try {
    while (open) {
      const { shown, done, total } = await python.ask<Progress>("scf");
      if (shown) break;
      if (done !== null) {
        const arrived = done === total;
        setText(text, arrived ? "Reading it…" : `Downloading: ${fixed(done / 1e6, 1)} MB so far.`);
        if (total && !arrived) bar.value = done / total;
        else bar.removeAttribute("value");
      }
      await new Promise((resume) => setTimeout(resume, ASK_EVERY_MS));
    }
  } catch (error) {
    if (open) notice.problem(messageOf(error));
  }
  if (open) sheet.close();
}

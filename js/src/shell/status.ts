/** What the panel says about where its numbers come from. */

import { count } from "../format";
import type { Status } from "../readouts/readout";
import type { View } from "../views/view";

export const WAITING: Status = {
  label: "waiting for Python",
  help: "Python is busy or not running, so final results and uploads wait. After a restart, run this cell again.",
};

export const OUT_OF_DATE: Status = {
  label: "out of date",
  help: "These are the last values that could be drawn, not those of the sliders.",
};

export function statusOf({ frame, population, scene }: View, willBeFinal: boolean): Status {
  const { summarySize } = population;
  if (!frame.final) {
    const next = willBeFinal
      ? "The final result follows when the sliders rest."
      : "The last digit may be off, as the final result needs Python.";
    return { label: "preview", help: `A quick estimate. ${next}` };
  }
  if (frame.carried) {
    const help = "Python solved the indices for this page. The plots are drawn from a summary.";
    return { label: "final", help };
  }
  if (summarySize && !scene.exact) {
    const help = `Solved in Python on a summary of ${count(summarySize)} points.`;
    return { label: "final, from a summary", help };
  }
  return { label: "final", help: "Solved at full precision." };
}

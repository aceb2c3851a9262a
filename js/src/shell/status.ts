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

export function statusOf({ frame, origin, scene }: View, hasPython: boolean): Status {
  const { kind, summarySize } = origin.source;
  if (!frame.final) {
    const how = kind === "class" ? "in the browser" : "in the browser from about 400 points";
    const next = hasPython
      ? "Python's result follows when the sliders rest."
      : "The last digit may be off.";
    return { label: "preview", help: `Worked out ${how}. ${next}` };
  }
  if (summarySize && !scene.exact) {
    const help = `Solved in Python on a summary of ${count(summarySize)} points.`;
    return { label: "final, from a summary", help };
  }
  return { label: "final", help: "Solved in Python at full precision." };
}

import { drawHint } from "../keys";
import type { Plot } from "../plot";
import type { View } from "../view";
import { points } from "./points";

function ofPin(view: View): View {
  const { population, frame } = view.against ?? view;
  return { ...view, population, frame, siblings: () => [], hover: null };
}

export const pinned: Plot = {
  title: "The pin",
  titleOf: ({ against }) => against?.pin.name ?? "The pin",
  help: "Who has what in the pinned allocation that the current one is compared with.",
  axes: (view) => points.axes(ofPin(view)),
  inputs: ({ against }) => [against?.frame.partition, against?.population],
  enters: (view) => Boolean(points.enters?.(ofPin(view))),

  draw(painter, area, view) {
    if (view.against) points.draw(painter, area, ofPin(view));
    else drawHint(painter, area, view.theme, ["Pin an allocation", "to compare with"]);
  },
};

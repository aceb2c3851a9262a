import { rankWeight } from "../../engine/measures/s-gini";
import { amount } from "../../format";
import { unitAxes } from "../axes";
import { centroids } from "../cell-style";
import { drawRampKey, inkRamp } from "../keys";
import type { Plot } from "../plot";
import { cellAt, drawCells, hoverMark } from "../tiles";

export const weights: Plot = {
  title: "How much each cell counts",
  help: "Cells shaded by the weight that the S-Gini gives their rank; the average is 1. A larger δ looks only at the lowest.",
  axes: ({ population }) => unitAxes("rank in", population.names),
  inputs: ({ frame, deltas }) => [frame.partition, ...deltas],
  marks: hoverMark,
  cellAt,

  draw(painter, area, view) {
    const { r1, r2 } = centroids(view.frame.partition);
    const most = rankWeight([0, 0], view.deltas);
    drawCells(painter, area, view, (cell) =>
      inkRamp(view.theme).colour(rankWeight([r1[cell], r2[cell]], view.deltas) / most),
    );
    drawRampKey(painter, area, view.theme, inkRamp(view.theme), [
      "0",
      `${amount(Number(most.toPrecision(3)))}× average`,
    ]);
  },
};

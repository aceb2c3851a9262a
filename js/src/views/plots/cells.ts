import { order } from "../../engine/cloud";
import type { Partition } from "../../engine/frame";
import { rankWeight } from "../../engine/measures/s-gini";
import { solveCells } from "../../engine/transport/solve";
import { rough } from "../../format";
import { type Area, unitAxes } from "../axes";
import { centroids, colourOf, inkOn, outline, traceCell } from "../cell-style";
import { drawToken, drawYou } from "../dots";
import { drawRampKey, inkRamp } from "../keys";
import { around, drawNames } from "../labels";
import { hasNames, initialOf, isSmallClass, nameOfRows, rowsByCell } from "../names";
import type { Painter } from "../paint/painter";
import type { Plot } from "../plot";
import { regionBelow } from "../region";
import { cellAt, drawCells, hoverMark } from "../tiles";
import type { View } from "../view";

const MOST_NAMES = { fine: 40, coarse: 10 };

/** While the second resource hardly counts, the cells are the strips of a queue by the first. */
function opening(partition: Partition, progress: number): Partition {
  const cloud = {
    x1: Float64Array.from(partition.x1),
    x2: Float64Array.from(partition.x2, (x) => x * Math.max(progress ** 2, 1e-3)),
    weight: Float64Array.from(partition.weight),
  };
  try {
    const { u1, u2, offsets } = solveCells(cloud, 1e-4);
    return { ...partition, u1, u2, offsets };
  } catch {
    return partition;
  }
}

/** The rows that sit in each cell, after any swaps. */
function occupants(view: View): number[][] {
  const cellOwners = view.swaps?.cellOwners;
  const rows = rowsByCell(view);
  return cellOwners ? rows.map((owners) => owners.map((owner) => cellOwners.indexOf(owner))) : rows;
}

function drawRegion(painter: Painter, area: Area, { share, frame, theme }: View): void {
  if (!share) return;
  const { pieces, stripWidth } = regionBelow(frame.measures, share);
  const { x, y } = area;
  painter.shape({ fill: theme.background, opacity: 0.45 }, (pen) =>
    pen.rect(area.left, area.top, area.width, area.height),
  );
  painter.shape({ fill: theme.marker, opacity: 0.68 }, (pen) => {
    for (const [left, from, to] of pieces) {
      // Whole pixels across, or the seams between strips would show.
      const [start, end] = [Math.round(x(left)), Math.round(x(left + stripWidth))];
      if (end > start) pen.rect(start, y(to), end - start, y(from) - y(to));
    }
  });
}

function drawCorner(painter: Painter, area: Area, { rank, theme }: View): void {
  if (!rank) return;
  const [x, y] = [area.x(rank[0]), area.y(rank[1])];
  const box = [area.left, y, x - area.left, area.bottom - y] as const;
  outline(painter, theme, [0.32 * area.em, 0.15 * area.em], (pen) => pen.rect(...box));
  drawToken(painter, [x, y], 0.66 * area.em, "r", theme.ink, theme.background);
}

export const cells: Plot = {
  title: "Ranks and cells",
  help: "Everyone gets a quantile cell of the square as large as their number, placed by what they have.",
  rankHelp: "Drag the corner r.",
  axes: ({ population }) => unitAxes("rank in", population.names),
  inputs: ({ frame, population, swaps }) => [frame.partition, population, swaps?.cellOwners],
  enters: isSmallClass,
  cellAt,

  draw(painter, area, whole) {
    const { frame, theme, progress } = whole;
    const partition = progress < 1 ? opening(frame.partition, progress) : frame.partition;
    const view = { ...whole, frame: { ...frame, partition } };
    const own = colourOf(partition, theme);
    if (!isSmallClass(view) && !hasNames(view)) return drawCells(painter, area, view, own);
    const rows = occupants(view);
    const seated = (cell: number) => partition.cellOfRow?.[rows[cell][0]] ?? cell;
    const colour = view.swaps ? (cell: number) => own(seated(cell)) : own;
    drawCells(painter, area, view, colour);
    const { r1, r2 } = centroids(partition);
    const size = (hasNames(view) ? 0.82 : 1) * area.em;
    const names = order(partition.weight)
      .reverse()
      .slice(0, MOST_NAMES[frame.coarse && !isSmallClass(view) ? "coarse" : "fine"])
      .map((cell) => ({
        text: nameOfRows(view, rows[cell]),
        short: isSmallClass(view) ? initialOf(view, rows[cell]) : undefined,
        places: () => [[area.x(r1[cell]), area.y(r2[cell])] as const],
        type: { colour: inkOn(colour(cell)), size, bold: true },
        room: 1.1 * area.width * Math.sqrt(partition.weight[cell]),
      }));
    drawNames(painter, area, names);
  },

  marks: {
    inputs: (view) => [
      ...[String(view.rank), String(view.share), view.share && view.frame, view.swaps],
      String(view.you?.rank),
      ...hoverMark.inputs(view),
    ],
    draw(painter, area, view) {
      const { frame, swaps, theme, hover } = view;
      if (view.progress < 1) return;
      drawRegion(painter, area, view);
      hoverMark.draw(painter, area, view);
      if (swaps?.picked != null) {
        const cell = frame.partition.cellOfRow?.[swaps.cellOwners[swaps.picked]] ?? 0;
        painter.shape({ stroke: theme.ink, width: 0.28 * area.em }, (pen) =>
          traceCell(pen, area, frame.partition, cell),
        );
      }
      drawCorner(painter, area, view);
      drawYou(painter, area, theme, view.you?.rank);
      if (hover === null || isSmallClass(view) || !hasNames(view)) return;
      const { r1, r2 } = centroids(frame.partition);
      const type = { colour: theme.ink, size: 0.9 * area.em, bold: true, halo: theme.background };
      const places = around([area.x(r1[hover]), area.y(r2[hover])], 0.8 * area.em, type.size);
      drawNames(painter, area, [{ text: nameOfRows(view, rowsByCell(view)[hover]), places, type }]);
    },
  },
};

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
      inkRamp(view.theme)(rankWeight([r1[cell], r2[cell]], view.deltas) / most),
    );
    drawRampKey(painter, area, view.theme, inkRamp(view.theme), ["0", `${rough(most)}× average`]);
  },
};

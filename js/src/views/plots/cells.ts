import { type Area, unitAxes } from "../axes";
import { centroids, colourOf, inkOn, peopleByCell, traceCell } from "../looks";
import { circle, type Painter } from "../painter";
import type { Plot } from "../plot";
import type { View } from "../view";

export function drawCells(
  painter: Painter,
  area: Area,
  { frame: { picture }, theme }: View,
  colour: (cell: number) => string,
): void {
  const count = picture.weight.length;
  // Among thousands of cells, the seams that smoothing leaves between them are outline enough.
  const inset = count > 1000 ? 0 : area.em / 60;
  for (let cell = 0; cell < count; cell++) {
    painter.shape({ fill: colour(cell) }, (pen) => traceCell(pen, area, picture, cell, inset));
  }
  if (count > 100) return;
  painter.shape({ stroke: theme.background, width: area.em / 9 }, (pen) => {
    for (let cell = 0; cell < count; cell++) traceCell(pen, area, picture, cell);
  });
}

export function markHover(painter: Painter, area: Area, { frame, hover, theme }: View): void {
  if (hover === null) return;
  for (const [stroke, width] of [[theme.background, 0.36] as const, [theme.ink, 0.16] as const]) {
    painter.shape({ stroke, width: width * area.em }, (pen) =>
      traceCell(pen, area, frame.picture, hover),
    );
  }
}

export const cellAt: Plot["cellAt"] = (area, { frame }, [x, y]) => {
  const { u1, u2, offsets, weight } = frame.picture;
  const [r1, r2] = [area.x.invert(x), area.y.invert(y)];
  for (let cell = 0; cell < weight.length; cell++) {
    let inside = false;
    for (let k = offsets[cell], last = offsets[cell + 1] - 1; k < offsets[cell + 1]; last = k++) {
      if (u2[k] > r2 === u2[last] > r2) continue;
      if (r1 < u1[k] + ((u1[last] - u1[k]) * (r2 - u2[k])) / (u2[last] - u2[k])) inside = !inside;
    }
    if (inside) return cell;
  }
  return null;
};

export const cells: Plot = {
  title: "Ranks: quantile cells",
  help: "Everyone gets a cell of the square as large as their number, matched to what they have. Drag the corner r.",
  axes: ({ origin }) => unitAxes("rank in", origin.source.names),
  inputs: ({ frame }) => [frame.picture],
  cellAt,

  draw(painter, area, view) {
    const { picture } = view.frame;
    const colour = colourOf(picture, view.theme);
    drawCells(painter, area, view, colour);
    if (view.origin.source.kind !== "class") return;
    const { r1, r2 } = centroids(picture);
    peopleByCell(picture).forEach((name, cell) => {
      const type = { colour: inkOn(colour(cell)), size: 0.9 * area.em, bold: true };
      painter.text(name, area.x(r1[cell]), area.y(r2[cell]), { ...type, align: "middle" });
    });
  },

  mark(painter, area, view) {
    const { rank, theme } = view;
    const { em } = area;
    markHover(painter, area, view);
    if (!rank) return;
    const [x, y] = [area.x(rank[0]), area.y(rank[1])];
    for (const [stroke, width] of [[theme.background, 0.3] as const, [theme.ink, 0.14] as const]) {
      painter.shape({ stroke, width: width * em }, (pen) =>
        pen.rect(area.left, y, x - area.left, area.bottom - y),
      );
    }
    painter.shape({ fill: theme.ink, stroke: theme.background, width: 0.14 * em }, (pen) =>
      circle(pen, x, y, 0.55 * em),
    );
    const type = { colour: theme.background, size: 0.8 * em, bold: true };
    painter.text("r", x, y - 0.04 * em, { ...type, align: "middle" });
  },
};

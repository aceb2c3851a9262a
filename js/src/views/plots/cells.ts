import { unitAxes } from "../axes";
import { centroids, colourOf, inkOn, peopleByCell } from "../looks";
import { circle } from "../paint/painter";
import type { Plot } from "../plot";
import { cellAt, drawCells, hoverMark } from "../tiles";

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

  marks: {
    inputs: (view) => [String(view.rank), ...hoverMark.inputs(view)],
    draw(painter, area, view) {
      const { rank, theme } = view;
      const { em } = area;
      hoverMark.draw(painter, area, view);
      if (!rank) return;
      const [x, y] = [area.x(rank[0]), area.y(rank[1])];
      for (const [stroke, width] of [
        [theme.background, 0.3] as const,
        [theme.ink, 0.14] as const,
      ]) {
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
  },
};

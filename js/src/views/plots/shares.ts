import { percent } from "../../format";
import { covering } from "../axes";
import { fitted } from "../fitted";
import { drawHint } from "../keys";
import { dashed, drawCurve } from "../lines";
import { textWidth } from "../paint/painter";
import type { Plot } from "../plot";

export const shares: Plot = {
  title: "Inside the box: L(r)",
  help: "How many people rank below the corner r, and their share of each resource. Under equality all three bars are level.",
  axes({ frame, rank }) {
    const total = { label: "share of the total", low: 0, high: 1, percent: true };
    const held = rank ? [...frame.measures.sharesAt(rank)] : [];
    return [{ label: "", low: 0, high: 3, bare: true }, covering(total, held)];
  },
  inputs: ({ frame, rank, population }) => [frame, String(rank), population],
  describe({ frame, rank, population: { names } }) {
    if (!rank) return "The corner r is switched off.";
    const [first, second] = frame.measures.sharesAt(rank).map(percent);
    return `${percent(rank[0] * rank[1])} of people, ${first} of ${names[0]}, ${second} of ${names[1]}.`;
  },

  draw(painter, area, { frame, rank, population, theme }) {
    if (!rank) return drawHint(painter, area, theme, ["The corner r", "is switched off"]);
    const { x, y, em } = area;
    const values = [rank[0] * rank[1], ...frame.measures.sharesAt(rank)];
    const names = ["people", ...population.names];
    const fills = [theme.muted, theme.corners[1], theme.corners[2]];
    drawCurve(painter, area, { x: [0, 3], y: [values[0], values[0]] }, dashed(theme.muted, em));
    // Long names take two rows by turns, and each reaches under its neighbour.
    const bold = { size: 0.9 * em, bold: true };
    const crowded = names.some((name) => textWidth(name, bold) > 0.32 * area.width);
    values.forEach((value, k) => {
      painter.shape({ fill: fills[k] }, (pen) =>
        pen.rect(x(k + 0.18), y(value), x(0.64) - x(0), y(0) - y(value)),
      );
      const colour = [theme.ink, ...theme.resources][k];
      const type = { colour, size: em, bold: true, align: "middle" } as const;
      const above = Math.max(y(Math.max(value, 0)) - 0.75 * em, area.top + 0.2 * em);
      const figure = fitted([percent(value)], 0.32 * area.width, type);
      painter.text(figure.text, x(k + 0.5), above, { ...figure.type, halo: theme.background });
      const name = fitted([names[k]], [0.33, 1, 0.7][k] * area.width, { ...type, ...bold });
      const spill = Math.max(textWidth(name.text, name.type) / 2 - x(2.5 - k) + x(0) - 0.7 * em, 0);
      const row = crowded && k === 1 ? 2 : 0.9;
      painter.text(name.text, x(k + 0.5) - spill, area.bottom + row * em, name.type);
    });
  },
};

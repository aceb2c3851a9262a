import { greatest, maxIndex, minIndex, sum } from "d3-array";
import { clamp, type Pair } from "../../engine/cloud";
import { isAlone } from "../../state/one-resource";
import { isWhatIf } from "../../state/scenes";
import { drawMark } from "../dots";
import { drawHint } from "../keys";
import { drawNames } from "../labels";
import { drawCurve } from "../lines";
import { segment, textWidth } from "../paint/painter";
import type { Plot } from "../plot";
import type { View } from "../view";

const NO_YEARS = ["This plot needs a table", "that is grouped by year."] as const;

/** The S-Gini of both and then of each alone, in each year that is known so far. */
function seriesOf({ years, deltas, theme, population }: View) {
  const { groups } = population.dataset;
  const numbers = groups.map(Number);
  const place = (k: number) => (numbers.every(Number.isFinite) ? numbers[k] : k);
  const known = years.flatMap((year, k) => (year ? { year, x: place(k) } : []));
  const x = known.map((each) => each.x);
  const alone = population.names.map((name, j) => ({
    label: `${name} alone`,
    colour: theme.resources[j],
    line: { x, y: known.map(({ year }) => year.marginals[j].gini(deltas[j])) },
  }));
  if (isAlone(population)) return { place, series: [{ ...alone[0], label: population.names[0] }] };
  const line = { x, y: known.map(({ year }) => year.measures.gini(deltas)) };
  return { place, series: [{ label: "both", colour: theme.ink, line }, ...alone] };
}

export const years: Plot = {
  title: "Ginis over time",
  titleOf: ({ deltas, population, scene }) =>
    (deltas.every((delta) => delta === 2) ? "Ginis over time" : "S-Ginis over time") +
    (isWhatIf(population, scene) ? ", as observed" : ""),
  help: "The index of both resources, and of each alone, in every year as observed. The year on show is marked.",
  describe: (view) =>
    seriesOf(view)
      .series.map(({ label, line: { y } }) => `${label}: ${y.map((v) => v.toFixed(3)).join(", ")}`)
      .join("; "),
  axes(view) {
    const { place, series } = seriesOf(view);
    const { groups, groupColumn } = view.population.dataset;
    const [first, last] = view.years.length ? [place(0), place(groups.length - 1)] : [0, 1];
    const values = series.flatMap(({ line }) => line.y);
    const [least, most] = values.length ? [Math.min(...values), Math.max(...values)] : [0.2, 0.8];
    const [margin, span] = [0.04 * (last - first), Math.max(most - least, 0.05)];
    return [
      { label: groupColumn ?? "year", low: first - margin, high: last + margin, bare: true },
      { label: "Gini", low: least - 0.2 * span, high: most + 0.2 * span },
    ];
  },
  inputs: ({ years, deltas, population }) => [population, ...deltas, ...years],

  draw(painter, area, view) {
    const { theme, population } = view;
    const { em } = area;
    if (!view.years.length) return drawHint(painter, area, theme, NO_YEARS);
    const { place, series } = seriesOf(view);
    const { groups } = population.dataset;
    const now = groups.indexOf(population.group ?? "");
    const type = { colour: theme.muted, size: 0.84 * em, align: "middle" } as const;
    const labelled: number[] = [];
    for (const k of new Set([now, groups.length - 1, ...groups.keys()])) {
      const x = area.x(place(k));
      if (k < 0 || labelled.some((at) => Math.abs(at - x) < textWidth(groups[k], type) + em))
        continue;
      labelled.push(x);
      const [stroke, width] = k === now ? [theme.muted, em / 9] : [theme.grid, em / 14];
      painter.shape({ stroke, width }, (pen) => segment(pen, x, area.top, x, area.bottom));
      const own = k === now ? { ...type, colour: theme.ink, bold: true } : type;
      painter.text(groups[k], x, area.bottom + 0.8 * em, own);
    }
    series.forEach(({ colour, line }, k) => {
      drawCurve(painter, area, line, { stroke: colour, width: (k ? 0.13 : 0.22) * em });
      const at = line.x.indexOf(place(now));
      if (at >= 0) drawMark(painter, area, theme, [area.x(line.x[at]), area.y(line.y[at])], colour);
    });
    // The highest line is named above its top, and the others below their lowest point.
    const highest = greatest(series, ({ line }) => sum(line.y));
    const names = series.map((own) => {
      const { x, y } = own.line;
      const [k, side] = own === highest ? [maxIndex(y), -1] : [minIndex(y), 1];
      const places = (width: number): Pair[] => [
        [
          clamp(area.x(x[k]), area.left + width / 2 + 1, area.right - width / 2 - 1),
          area.y(y[k]) + 0.8 * side * em,
        ],
      ];
      const type = { colour: own.colour, size: 0.9 * em, bold: true, halo: theme.background };
      const short = own.label.replace(/ alone$/, "");
      return { text: own.label, short, places, type, room: area.width - em };
    });
    drawNames(painter, area, names);
  },
};

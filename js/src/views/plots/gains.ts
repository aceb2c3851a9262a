import { cumulative } from "../../engine/allocations/normal";
import { both, clamp, order } from "../../engine/cloud";
import { percent } from "../../format";
import { pair } from "../../state/parameters";
import { colourOf } from "../cell-style";
import { drawDots, pointAt } from "../dots";
import { segment } from "../paint/painter";
import type { Plot } from "../plot";
import type { View } from "../view";
import { points } from "./points";

const MOST_MOVES = 60;

const before = (view: View): View => ({ ...view, frame: view.untaxed() });
const rates = ({ scene }: View) => pair(scene, "tax");

const taxedResources = (view: View) => ([0, 1] as const).filter((j) => rates(view)[j] > 0);

export const gains: Plot = {
  title: "Who gains",
  titleOf(view) {
    const gainers = taxedResources(view).map((j) => {
      const fraction = Math.round(100 * belowMean(before(view), j)) / 100;
      return `${percent(fraction)} gain ${view.population.names[j]}`;
    });
    return gainers.join(", ") || "Who gains";
  },
  help: "A tax moves everyone towards the mean, which is dashed: those below it gain, and those above it pay. Lines lead from before to after.",
  axes(view) {
    const whole = points.axes(before(view));
    if (view.population.points) return whole;
    // A lognormal's usual axes would leave no room to see anyone move.
    const reach = both((j) => Math.exp(1 + 3 * pair(view.scene, "sigma")[j]));
    return both((j) => ({
      ...whole[j],
      low: 0.5 / reach[j],
      high: reach[j] / 1.5,
      knee: 0.05 / reach[j],
    }));
  },
  inputs: ({ frame, population }) => [frame.partition, population],

  draw(painter, area, view) {
    const { theme, population, frame } = view;
    const { em } = area;
    const [untaxed, rate] = [before(view), rates(view)];
    const { x1, x2, weight } = untaxed.frame.partition;
    const cells = order(frame.partition.weight).reverse();
    drawDots(painter, area, view, cells, colourOf(frame.partition, theme));
    const after = (cell: number) =>
      both((j) => ((1 - rate[j]) * (j ? x2 : x1)[cell] + rate[j]) * population.means[j]);
    painter.shape({ stroke: theme.ink, width: em / 16, opacity: 0.3 }, (pen) => {
      const every = Math.ceil(weight.length / MOST_MOVES);
      order(weight).forEach((cell, k) => {
        if (k % every || weight[cell] * weight.length < 0.05) return;
        const [x, y] = after(cell);
        const end = [
          clamp(area.x(x), area.left, area.right),
          clamp(area.y(y), area.top, area.bottom),
        ];
        segment(pen, ...pointAt(area, untaxed, cell), end[0], end[1]);
      });
    });
    for (const j of taxedResources(view)) {
      const mean = (j ? area.y : area.x)(population.means[j]);
      const colour = theme.resources[j];
      painter.shape({ stroke: colour, width: em / 9, dash: [0.4 * em, 0.25 * em] }, (pen) => {
        if (j) segment(pen, area.left, mean, area.right, mean);
        else segment(pen, mean, area.top, mean, area.bottom);
      });
      const type = { colour, size: 0.84 * em, halo: theme.background };
      const [x, y] = j
        ? [area.left + 0.3 * em, mean - 0.6 * em]
        : [mean + 0.3 * em, area.top + 0.7 * em];
      painter.text("mean", x, y, type);
    }
  },
};

/** The fraction of people with less than the mean, where the Lorenz curve is flatter than equality's. */
function belowMean({ population, scene, frame }: View, resource: 0 | 1): number {
  const sigma = pair(scene, "sigma")[resource];
  if (!population.points) return sigma && cumulative(sigma / 2);
  const { x, y } = frame.marginals[resource].lorenz();
  let lowest = 0;
  for (let k = 1; k < x.length; k++) if (y[k] - x[k] < y[lowest] - x[lowest] - 1e-9) lowest = k;
  return x[lowest];
}

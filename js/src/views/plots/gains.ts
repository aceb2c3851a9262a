import { kept } from "../../engine/allocations/tax";
import { both, order } from "../../engine/cloud";
import { effectsOf } from "../../engine/measures/tax-effects";
import { percent } from "../../format";
import { pair } from "../../state/parameters";
import { taxesOf } from "../../state/scenes";
import { placeOf } from "../axes";
import { colourOf } from "../cell-style";
import { drawDots, drawYou, pointAt } from "../dots";
import { segment } from "../paint/painter";
import type { Plot } from "../plot";
import type { View } from "../view";
import { points } from "./points";

const MOST_MOVES = 60;

const before = (view: View): View => ({ ...view, frame: view.untaxed() });
const taxedResources = ({ scene }: View) => ([0, 1] as const).filter((j) => taxesOf(scene)[j].rate);

export function taxEffects({ scene, population, untaxed }: View, resource: number) {
  const sigma = population.points ? null : pair(scene, "sigma")[resource];
  return effectsOf(taxesOf(scene)[resource], untaxed().marginals[resource].lorenz(), sigma);
}

export const gains: Plot = {
  title: "Who gains",
  titleOf(view) {
    const gainers = taxedResources(view).map((j) => {
      const fraction = Math.round(100 * taxEffects(view, j).gainers) / 100;
      return `${percent(fraction)} gain ${view.population.names[j]}`;
    });
    return gainers.join(", ") || "Who gains";
  },
  help: "Those below the dashed line gain by the tax, and those above it pay. Lines lead from before to after.",
  axes(view) {
    const whole = points.axes(before(view));
    if (view.population.points) return whole;
    // A lognormal's usual axes would leave no room to see anyone move.
    return both((j) => {
      const reach = Math.exp(1 + 3 * pair(view.scene, "sigma")[j]);
      return { ...whole[j], low: 0.5 / reach, high: reach / 1.5, knee: 0.05 / reach };
    });
  },
  inputs: ({ frame, population }) => [frame.partition, population],

  draw(painter, area, view) {
    const { theme, population, frame } = view;
    const { em } = area;
    const [untaxed, taxes] = [before(view), taxesOf(view.scene)];
    const rebates = both((j) => taxes[j].rate && taxEffects(view, j).raised);
    const { x1, x2, weight } = untaxed.frame.partition;
    const cells = order(frame.partition.weight).reverse();
    drawDots(painter, area, view, cells, colourOf(frame.partition, theme));
    const after = (cell: number) =>
      both((j) => (kept((j ? x2 : x1)[cell], taxes[j]) + rebates[j]) * population.means[j]);
    painter.shape({ stroke: theme.ink, width: em / 16, opacity: 0.3 }, (pen) => {
      const every = Math.ceil(weight.length / MOST_MOVES);
      order(weight).forEach((cell, k) => {
        if (k % every || weight[cell] * weight.length < 0.05) return;
        segment(pen, ...pointAt(area, untaxed, cell), ...placeOf(area, after(cell)));
      });
    });
    for (const j of taxedResources(view)) {
      const mean = (j ? area.y : area.x)(taxEffects(view, j).breakEven * population.means[j]);
      if (j ? mean < area.top : mean > area.right) continue;
      const colour = theme.resources[j];
      painter.shape({ stroke: colour, width: em / 9, dash: [0.4 * em, 0.25 * em] }, (pen) => {
        if (j) segment(pen, area.left, mean, area.right, mean);
        else segment(pen, mean, area.top, mean, area.bottom);
      });
      const type = { colour, size: 0.84 * em, halo: theme.background };
      const [x, y] = j
        ? [area.left + 0.3 * em, mean - 0.6 * em]
        : [mean + 0.3 * em, area.top + 0.7 * em];
      painter.text(taxes[j].threshold ? "break-even" : "mean", x, y, type);
    }
  },

  marks: {
    inputs: ({ you }) => [String(you?.holdings)],
    draw: (painter, area, { theme, you }) => drawYou(painter, area, theme, you?.holdings),
  },
};

import { both } from "../../engine/cloud";
import type { Frame } from "../../engine/frame";
import { unitSteps } from "../../engine/grid";
import { type Area, covering, padded } from "../axes";
import { drawKey } from "../keys";
import { circle, type Paint, type Painter, polyline } from "../paint/painter";
import type { Plot } from "../plot";

const STEPS = unitSteps(19);

function drawIndex(
  painter: Painter,
  area: Area,
  paint: Paint,
  at: (delta: number) => number,
): void {
  const x = STEPS.map((t) => area.axes[0].high ** t);
  painter.shape(paint, (pen) => polyline(pen, { x, y: x.map(at) }, area));
}

const indexOf = (frame: Frame) => (delta: number) => frame.measures.gini([delta, delta]);

export const aversion: Plot = {
  title: "S-Gini against δ",
  help: "The index at every δ, taken alike for both resources. The dot is at your own δ₁ and δ₂.",
  axes: ({ frame, pins, deltas }) => [
    { label: "inequality aversion δ", low: 1, high: Math.max(10, Math.ceil(Math.max(...deltas))) },
    covering(
      { label: "S-Gini", low: 0, high: 1 },
      [frame, ...pins.map((pinned) => pinned.frame)].flatMap((each) =>
        [1, 2, 10].flatMap((delta) => [
          indexOf(each)(delta),
          ...each.marginals.map((marginal) => marginal.gini(delta)),
        ]),
      ),
      0.25,
    ),
  ],
  inputs: ({ frame, pins }) => [frame, ...pins.flatMap((pinned) => [pinned.frame, pinned.colour])],

  draw(painter, area, { frame, pins, theme, population }) {
    const { em } = area;
    painter.clipped(padded(area), () => {
      both((j) => {
        const paint = { stroke: theme.resources[j], width: 0.11 * em };
        const dash = j ? [0.12 * em, 0.24 * em] : [0.5 * em, 0.3 * em];
        drawIndex(painter, area, { ...paint, dash }, frame.marginals[j].gini);
      });
      for (const pinned of pins) {
        drawIndex(
          painter,
          area,
          { stroke: pinned.colour, width: 0.11 * em },
          indexOf(pinned.frame),
        );
      }
      drawIndex(painter, area, { stroke: theme.accent, width: 0.22 * em }, indexOf(frame));
    });
    const alone = both((j) => ({
      colour: theme.resources[j],
      label: `${population.names[j]} alone`,
    }));
    drawKey(
      painter,
      area,
      theme,
      [{ colour: theme.accent, label: "both" }, ...alone],
      "bottom right",
    );
  },

  marks: {
    inputs: ({ frame, deltas }) => [frame, ...deltas],
    draw(painter, area, { frame, deltas, theme }) {
      const x = area.x((deltas[0] + deltas[1]) / 2);
      painter.shape({ fill: theme.ink, stroke: theme.background, width: 0.12 * area.em }, (pen) =>
        circle(pen, x, area.y(frame.measures.gini(deltas)), 0.33 * area.em),
      );
    },
  },
};

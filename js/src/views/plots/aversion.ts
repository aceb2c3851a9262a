import { both } from "../../engine/cloud";
import type { Frame } from "../../engine/frame";
import { unitSteps } from "../../engine/grid";
import { covering, padded } from "../axes";
import { drawMark } from "../dots";
import { drawKey } from "../keys";
import { drawCurve } from "../lines";
import type { Paint } from "../paint/painter";
import type { Plot } from "../plot";

const STEPS = unitSteps(19);

const indexOf = (frame: Frame) => (delta: number) => frame.measures.gini([delta, delta]);

export const aversion: Plot = {
  title: "S-Gini against δ",
  help: "The index at every δ, taken alike for both resources. The dot is at your own δ₁ and δ₂.",
  axes({ frame, pins, deltas }) {
    const frames = [frame, ...pins.map((pinned) => pinned.frame)];
    const lines = frames.flatMap((own) => [indexOf(own), ...own.marginals.map(({ gini }) => gini)]);
    const values = lines.flatMap((at) => [1, 2, 10].map((delta) => at(delta)));
    return [
      { label: "inequality aversion δ", low: 1, high: Math.ceil(Math.max(10, ...deltas)) },
      covering({ label: "S-Gini", low: 0, high: 1 }, values, 0.25),
    ];
  },
  inputs: ({ frame, pins }) => [frame, ...pins.flatMap((pinned) => [pinned.frame, pinned.colour])],

  draw(painter, area, { frame, pins, theme, population }) {
    const { em } = area;
    const x = STEPS.map((t) => area.axes[0].high ** t);
    const drawIndex = (at: (delta: number) => number, paint: Paint) =>
      drawCurve(painter, area, { x, y: x.map(at) }, paint);
    painter.clipped(padded(area), () => {
      both((j) => {
        const dash = j ? [0.12 * em, 0.24 * em] : [0.5 * em, 0.3 * em];
        drawIndex(frame.marginals[j].gini, { stroke: theme.resources[j], width: 0.11 * em, dash });
      });
      for (const pinned of pins) {
        drawIndex(indexOf(pinned.frame), { stroke: pinned.colour, width: 0.11 * em });
      }
      drawIndex(indexOf(frame), { stroke: theme.ink, width: 0.22 * em });
    });
    const entries = [
      { colour: theme.ink, label: "both" },
      ...both((j) => ({ colour: theme.resources[j], label: `${population.names[j]} alone` })),
    ];
    drawKey(painter, area, theme, entries, "bottom right");
  },

  marks: {
    inputs: ({ frame, deltas }) => [frame, ...deltas],
    draw(painter, area, { frame, deltas, theme }) {
      const x = area.x((deltas[0] + deltas[1]) / 2);
      drawMark(painter, area, theme, [x, area.y(frame.measures.gini(deltas))]);
    },
  },
};

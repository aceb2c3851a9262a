import { both, clamp, type Pair } from "../../engine/cloud";
import type { Frame } from "../../engine/frame";
import { equalityCorner, levelCurve } from "../../engine/measures/ilf";
import type { Curve } from "../../engine/measures/marginal";
import { type Area, type Axis, covering, unitAxes } from "../axes";
import { type Box, circle, type Painter, polyline, textWidth } from "../paint/painter";
import type { Plot } from "../plot";
import type { View } from "../view";

/** The unit square, and more where debts take shares outside it. */
export function shareAxes({ origin, frame, pins }: View): Pair<Axis> {
  const grids = [frame, ...pins.map((pinned) => pinned.frame)].map(({ measures }) =>
    measures.ilf(),
  );
  const unit = unitAxes("share of", origin.source.names);
  return both((j) => {
    const axes = grids.map((grid) => (j ? grid.y : grid.x));
    return covering(
      unit[j],
      axes.flatMap((axis) => [axis[0], axis[axis.length - 1]]),
    );
  });
}

/** Carried on to the plot's top and right side, as l no longer changes beyond its grid. */
export function alphaCurve({ axes }: Area, frame: Frame, alpha: number): Curve {
  const { x, y } = levelCurve(frame.measures.ilf(), alpha);
  return {
    x: [x[0], ...Array.from(x), axes[0].high],
    y: [axes[1].high, ...Array.from(y), y[y.length - 1]],
  };
}

/** A box with room for a line that runs along an axis. */
export function padded({ left, top, width, height, em }: Area): Box {
  return { left: left - em / 4, top, width: width + em / 4, height: height + em / 4 };
}

function drawLabels(painter: Painter, area: Area, { alphas, theme }: View, curves: Curve[]): void {
  const { em } = area;
  const type = { colour: theme.accent, size: 0.85 * em, bold: true };
  let previous = { left: 0, y: Number.NEGATIVE_INFINITY };
  // Each sits on its curve's right arm, and steps left if the one above is in the way.
  for (let k = curves.length - 1; k >= 0; k--) {
    const arm = curves[k].y;
    const y = clamp(area.y(arm[arm.length - 1]), area.top + 0.6 * em, area.bottom - 0.55 * em);
    const label = `α = ${alphas[k]}`;
    const width = textWidth(label, type) + 0.5 * em;
    const left = (y - previous.y < 1.1 * em ? previous.left : area.right) - 0.4 * em - width;
    previous = { left, y };
    if (left < area.left) continue;
    painter.shape({ fill: theme.background }, (pen) => pen.rect(left, y - em / 2, width, em));
    painter.text(label, left + 0.25 * em, y, type);
  }
}

function drawEquality(
  painter: Painter,
  area: Area,
  { alphas, theme }: View,
  curves: Curve[],
): void {
  const { em, x, y } = area;
  const corners = alphas.map(equalityCorner);
  painter.shape({ stroke: theme.muted, width: em / 14, dash: [0.35 * em, 0.3 * em] }, (pen) => {
    for (const z of corners) {
      pen.moveTo(x(z), area.top);
      pen.lineTo(x(z), y(z));
      pen.lineTo(area.right, y(z));
    }
  });
  const type = { colour: theme.muted, size: 0.78 * em, turned: true };
  const arms = [...corners, ...curves.map((curve) => curve.x[0]), area.axes[0].high].map(x);
  corners.forEach((z, k) => {
    const last = k === corners.length - 1;
    const beside = [x(z) + 0.55 * em, x(z) - 0.55 * em].find((at) =>
      arms.every((arm) => Math.abs(arm - at) > 0.5 * em),
    );
    if (beside === undefined || (!last && x(corners[k + 1]) - x(z) < 1.9 * em)) return;
    const label = last ? `equality, ${alphas[k]}` : String(alphas[k]);
    const fits = textWidth(label, type) + 0.6 * em < y(z) - area.top;
    painter.text(fits || !last ? label : "equality", beside, area.top + 0.3 * em, {
      ...type,
      align: "end",
    });
  });
}

export const curves: Plot = {
  title: "α-Lorenz curves",
  help: "A fraction α of people rank where no more than these shares are held below them. Further south-west is more unequal.",
  axes: shareAxes,
  inputs: ({ frame, alphas, pins, against }) => [
    frame,
    String(alphas),
    against?.pin.slot,
    ...pins.flatMap((pinned) => [pinned.frame, pinned.colour]),
  ],

  draw(painter, area, view) {
    const { alphas, theme } = view;
    const trace = (all: Curve[], stroke: string, width: number) => {
      for (const curve of all) {
        painter.shape({ stroke, width: width * area.em }, (pen) => polyline(pen, curve, area));
      }
    };
    const of = (frame: Frame) => alphas.map((alpha) => alphaCurve(area, frame, alpha));
    const own = of(view.frame);
    const pinned = view.pins.map(({ frame }) => of(frame));
    drawEquality(painter, area, view, [...own, ...pinned.flat()]);
    painter.clipped(padded(area), () => {
      view.pins.forEach(({ pin, colour }, k) => {
        trace(pinned[k], colour, pin === view.against?.pin ? 0.15 : 0.11);
      });
      trace(own, theme.accent, 0.22);
    });
    drawLabels(painter, area, view, own);
  },

  marks: {
    inputs: ({ frame, rank }) => [frame, String(rank)],
    draw(painter, area, { rank, frame, theme }) {
      if (!rank) return;
      const { em } = area;
      const shares = frame.measures.sharesAt(rank);
      const [x, y] = [area.x(shares[0]), area.y(shares[1])];
      painter.shape({ fill: theme.ink, stroke: theme.background, width: 0.12 * em }, (pen) =>
        circle(pen, x, y, 0.33 * em),
      );
      const type = { colour: theme.ink, size: 0.82 * em, bold: true, halo: theme.background };
      const fits = x + 0.5 * em + textWidth("L(r)", type) < area.right;
      painter.text(
        "L(r)",
        x + (fits ? 0.45 : -0.45) * em,
        Math.max(y - 0.6 * em, area.top + 0.7 * em),
        {
          ...type,
          align: fits ? "start" : "end",
        },
      );
    },
  },
};

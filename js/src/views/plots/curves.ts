import { both, clamp, type Pair } from "../../engine/cloud";
import type { Frame } from "../../engine/frame";
import { equalityCorner, levelCurve } from "../../engine/measures/ilf";
import type { Curve } from "../../engine/measures/marginal";
import { type Area, type Axis, covering, padded } from "../axes";
import { drawToken } from "../dots";
import { around, drawNames, type Name } from "../names";
import { type Box, circle, type Paint, type Painter, polyline, segment } from "../paint/painter";
import type { Plot } from "../plot";
import { focusAlpha, type View } from "../view";

/** Above this Gini of one resource alone, curves would run along a plain axis. */
const CROWDED = 0.7;

/** The unit square, and more where debts take shares outside it. */
export function shareAxes({ origin, frame, pins }: View): Pair<Axis> {
  const frames = [frame, ...pins.map((pinned) => pinned.frame)];
  const stretched = frames.some(({ marginals }) => marginals.some((own) => own.gini(2) > CROWDED));
  return both((j) => {
    const axes = frames.map(({ measures }) => measures.ilf()[j ? "y" : "x"]);
    const label = `share of ${origin.source.names[j]}${stretched ? " (√ scale)" : ""}`;
    return covering(
      { label, low: 0, high: 1, percent: true, stretched },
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

function equalityCurve({ axes }: Area, alpha: number): Curve {
  const z = equalityCorner(alpha);
  return { x: [z, z, axes[0].high], y: [axes[1].high, z, z] };
}

function shadeBetween(painter: Painter, area: Area, one: Curve, other: Curve, paint: Paint): void {
  const [x, y] = (["x", "y"] as const).map((axis) => [
    ...Array.from(one[axis]),
    ...Array.from(other[axis]).reverse(),
  ]);
  painter.shape(paint, (pen) => polyline(pen, { x, y }, area));
}

/** An arrow in the top right corner, which no curve but equality's last comes near. */
function drawDirection(painter: Painter, area: Area, { theme }: View, taken: Box[]): void {
  const { em, right, top } = area;
  const type = {
    colour: theme.ink,
    size: 0.84 * em,
    halo: theme.background,
    align: "end",
  } as const;
  painter.text("more", right - 0.4 * em, top + 0.8 * em, type);
  painter.text("unequal", right - 0.4 * em, top + 1.75 * em, type);
  const [x, y] = [right - 4.3 * em, top + 4.1 * em];
  painter.shape({ stroke: theme.ink, width: em / 9 }, (pen) => {
    segment(pen, x + 1.6 * em, y - 1.6 * em, x, y);
    segment(pen, x, y - 0.6 * em, x, y);
    pen.lineTo(x + 0.6 * em, y);
  });
  taken.push({ left: x, top, width: right - x, height: y - top });
}

/** A name under (1), on (0) or over (−1) a curve's right arm, as far to the right as there is room. */
function armName(
  area: Area,
  curve: Curve,
  text: string,
  type: Name["type"],
  side: 1 | 0 | -1,
): Name {
  const { em } = area;
  const y = clamp(area.y(curve.y[curve.y.length - 1]), area.top, area.bottom);
  const places = (width: number) =>
    [0, 1, 2].flatMap((back) =>
      [side, -side].map((way): Pair => {
        return [area.right - 0.3 * em - width / 2 - back * 3.4 * em, y + way * 0.62 * em];
      }),
    );
  return { text, places, type, room: 0.6 * area.width };
}

/** What the picture's labels cover, so that the marks drawn over it can keep clear. */
const labelled = new WeakMap<Area, Box[]>();

function drawCurves(painter: Painter, area: Area, view: View): void {
  const { alphas, theme, frame, pins, against, label } = view;
  const { em } = area;
  const focus = focusAlpha(view);
  const [own, equality] = [alphaCurve(area, frame, focus), equalityCurve(area, focus)];
  const rival = against && alphaCurve(area, against.frame, focus);
  const others = alphas.filter((alpha) => alpha !== focus);
  const trace = (curve: Curve, paint: Paint) =>
    painter.shape(paint, (pen) => polyline(pen, curve, area));
  const faint = others.map((alpha) => alphaCurve(area, frame, alpha));
  painter.clipped(padded(area), () => {
    const fill = against
      ? { fill: against.colour, opacity: 0.22 }
      : { fill: theme.ink, opacity: 0.1 };
    shadeBetween(painter, area, own, rival ?? equality, fill);
    trace(equality, { stroke: theme.muted, width: em / 11, dash: [0.35 * em, 0.3 * em] });
    const thin = { width: em / 11, opacity: against ? 0.28 : 0.6 };
    for (const curve of faint) trace(curve, { stroke: theme.accent, ...thin });
    for (const alpha of against ? others : []) {
      if (against)
        trace(alphaCurve(area, against.frame, alpha), { stroke: against.colour, ...thin });
    }
    for (const { pin, frame, colour } of pins) {
      const width = (pin === against?.pin ? 0.22 : 0.12) * em;
      trace(alphaCurve(area, frame, focus), { stroke: colour, width });
    }
    trace(own, { stroke: theme.accent, width: 0.24 * em });
  });

  const taken: Box[] = [];
  drawDirection(painter, area, view, taken);
  const muted = { colour: theme.muted, size: 0.82 * em, halo: theme.background };
  const bold = { ...muted, colour: theme.accent, size: 0.88 * em, bold: true };
  const height = (curve: Curve) => curve.y[curve.y.length - 1];
  const ownSide = rival && height(rival) >= height(own) ? 1 : -1;
  const names = [armName(area, own, against ? label : `α = ${focus}`, bold, ownSide)];
  if (against && rival) {
    const type = { ...bold, colour: against.colour };
    names.push(armName(area, rival, against.pin.name, type, ownSide === 1 ? -1 : 1));
  }
  names.push(
    armName(
      area,
      equality,
      others.length && !against ? `equality, ${focus}` : "equality",
      muted,
      -1,
    ),
  );
  if (!against) {
    names.push(...faint.map((curve, k) => armName(area, curve, ` ${others[k]} `, muted, 0)));
  }
  drawNames(painter, area, names, taken);
  labelled.set(area, taken);
}

function drawShare(painter: Painter, area: Area, { share, trail, theme }: View): void {
  if (!share) return;
  const { em } = area;
  const [x, y] = sharePlace(area, share);
  // The shares that z allows. L(r) is among them just when r is among the marked ranks.
  painter.shape({ fill: theme.marker, opacity: trail ? 0 : 0.22 }, (pen) =>
    pen.rect(area.left, y, x - area.left, area.bottom - y),
  );
  painter.shape({ stroke: theme.muted, width: em / 14, dash: [0.15 * em, 0.2 * em] }, (pen) => {
    segment(pen, area.left, y, x, y);
    pen.lineTo(x, area.bottom);
  });
  for (const [z1, z2] of trail?.points ?? []) {
    painter.shape({ fill: theme.marker, stroke: theme.ink, width: em / 16 }, (pen) =>
      circle(pen, area.x(z1), area.y(z2), 0.22 * em),
    );
  }
  drawToken(painter, [x, y], 0.66 * em, "z", theme.marker, theme.ink);
}

export function sharePlace(area: Area, [z1, z2]: Pair): Pair {
  return [clamp(area.x(z1), area.left, area.right), clamp(area.y(z2), area.top, area.bottom)];
}

/** While z leaves a trail, the curve is for the reader to find. */
function showsCurves({ alphas, trail }: View): boolean {
  return alphas.length > 0 && (trail?.complete ?? true);
}

export const curves: Plot = {
  title: "α-Lorenz curves",
  titleOf(view) {
    if (!showsCurves(view)) return "Shares";
    const one = view.against || view.alphas.length === 1;
    return one ? `α-Lorenz curves, α = ${focusAlpha(view)}` : "α-Lorenz curves";
  },
  help: "On the curve for α, a fraction α of all ranks hold no more than these shares below them. Nearer the bottom left is more unequal.",
  axes: shareAxes,
  inputs: (view) => [
    ...[view.frame, String(view.alphas), showsCurves(view), view.label],
    ...[view.against?.pin.slot, view.against?.pin.name],
    ...view.pins.flatMap((pinned) => [pinned.frame, pinned.colour]),
  ],

  draw(painter, area, view) {
    labelled.delete(area);
    if (showsCurves(view)) drawCurves(painter, area, view);
  },

  marks: {
    inputs: ({ frame, rank, share, trail }) => [frame, String(rank), String(share), trail],
    draw(painter, area, view) {
      const { rank, frame, theme } = view;
      const { em } = area;
      if (rank) {
        const at = sharePlace(area, frame.measures.sharesAt(rank));
        painter.shape({ fill: theme.ink, stroke: theme.background, width: 0.12 * em }, (pen) =>
          circle(pen, ...at, 0.33 * em),
        );
        const type = { colour: theme.ink, size: 0.84 * em, bold: true, halo: theme.background };
        const name = { text: "L(r)", places: around(at, 0.45 * em, type.size), type };
        drawNames(painter, area, [name], [...(labelled.get(area) ?? [])]);
      }
      drawShare(painter, area, view);
    },
  },
};

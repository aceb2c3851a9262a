/** Moving the people of the class on the plot of points, or in the queue. */

import { both, clamp, type Pair } from "../../engine/cloud";
import { amount } from "../../format";
import { applied } from "../../state/changes";
import { NO_POLICY } from "../../state/parameters";
import { isWhatIf, populationOf, sceneOf } from "../../state/scenes";
import { holdingsOf, pointAt } from "../../views/dots";
import { rowName } from "../../views/names";
import { headsInQueue, queue } from "../../views/plots/queue";
import type { View } from "../../views/view";
import { type Handles, handle, place } from "./handle";

const HELP = "Drag this person, or use the arrow keys, to change what they have.";

export const peopleHandles: Handles = ({ store }, figure) => {
  const nodes: HTMLElement[] = [];
  let shown: View;
  const inQueue = figure.plot === queue;

  /** Someone moved in a what-if makes that what-if the class. */
  const peopleOnShow = (): readonly Pair[] => {
    const { state } = store;
    const scene = sceneOf(state);
    if (!isWhatIf(populationOf(state, scene), scene)) return state.people;
    return Array.from(shown.frame.partition.cellOfRow ?? [], (cell) => holdingsOf(shown, cell));
  };

  const move = (row: number, target: (now: Pair, step: Pair) => Pair) => {
    if (!figure.area) return;
    // The queue shows the first resource, upwards.
    const axes = inQueue ? [figure.area.axes[1]] : figure.area.axes;
    const step = both((j) => 10 ** Math.floor(Math.log10((axes[j] ?? axes[0]).high / 50)));
    const people = [...peopleOnShow()];
    const wanted = target(people[row], step);
    people[row] = both((j) => {
      if (!axes[j]) return people[row][j];
      const steps = Math.round(clamp(wanted[j], 0, axes[j].high) / step[j]);
      return Number((steps * step[j]).toPrecision(6));
    });
    // Somebody must have some of each resource, or there are no shares.
    if (![0, 1].every((j) => people.some((person) => person[j] > 0))) return;
    store.update(applied(store.state, { people, ...NO_POLICY }));
  };

  const add = (row: number) =>
    handle(figure, "lp-person", HELP, {
      drag: (to) => move(row, () => (inQueue ? [to[1], 0] : to)),
      nudge(arrows) {
        const steps = inQueue ? [arrows[0] + arrows[1], 0] : arrows;
        move(row, (now, step) => both((j) => now[j] + steps[j] * step[j]));
      },
    });

  return (view) => {
    shown = view;
    const { area } = figure;
    const { dataset, names } = view.population;
    const cells = (dataset.kind === "class" && area && view.frame.partition.cellOfRow) || [];
    const heads = area && inQueue && cells.length ? headsInQueue(area, view) : null;
    while (nodes.length > cells.length) nodes.pop()?.remove();
    for (let row = 0; area && row < cells.length; row++) {
      nodes[row] ??= add(row);
      const holdings = holdingsOf(view, cells[row]).map((x, j) => `${names[j]} ${amount(x)}`);
      const at = heads?.[row] ?? pointAt(area, view, cells[row]);
      place(nodes[row], at, `${rowName(view, row)}: ${holdings.join(", ")}`);
    }
  };
};

/** What each tax raises, who gains by it, and what it leaves the top 1%. */

import { element, setText, show, steady } from "../dom";
import { both } from "../engine/cloud";
import { percent, rough } from "../format";
import { taxesOf } from "../state/scenes";
import type { State } from "../state/state";
import { taxEffects } from "../views/plots/gains";
import type { View } from "../views/view";

const HELP =
  "The part of the resource that is raised and paid back, the people who get more than they pay, and the share of its top 1% before and after.";

function sentence(threshold: string, [raised, each, gainers, before, after]: string[]): string {
  const tax = threshold ? `tax above ${threshold}` : "flat tax";
  return `: the ${tax} raises ${raised} and pays everyone ${each}, so ${gainers} gain. Top 1%: ${before}\u00a0→\u00a0${after}.`;
}

function finding(view: View, resource: number): string {
  const { rate, threshold } = taxesOf(view.scene)[resource];
  const { means, points } = view.population;
  const inUnits = (amount: number) =>
    rough(amount * means[resource]) + (points ? "" : "× the mean");
  const above = threshold ? inUnits(threshold) : "";
  if (!rate) return above && `: no tax yet above ${above}.`;
  const { raised, gainers, top } = taxEffects(view, resource);
  return sentence(above, [percent(raised), inUnits(raised), ...[gainers, ...top].map(percent)]);
}

export class TaxFinding {
  private readonly names = both((j) => element(`b.lp-resource${j + 1}`));
  private readonly lines = both((j) => steady(this.names[j]));
  readonly element = element("div.lp-taxes.lp-flow", { help: HELP }, ...this.lines);

  /** `offered` is whether the sliders of the taxes are on show. */
  update({ controls }: State, view: View, offered: boolean): void {
    const { names, points } = view.population;
    const shown = offered && controls.includes("readout");
    show(this.element, shown);
    const amount = points ? "8.88M" : "0.888× the mean";
    const longest = sentence(amount, ["88.8%", amount, "88.8%", "88.8%", "88.8%"]);
    for (const [j, line] of this.lines.entries()) {
      show(line.element, j < names.length);
      if (!shown || j >= names.length) continue;
      const found = finding(view, j);
      setText(this.names[j], found && names[j]);
      line.say(found, names[j] + longest);
    }
  }
}

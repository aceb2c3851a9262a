/** The choices that are one click away: the levels α, further plots, and switches. */

import { button, element, icon, setAttribute, show } from "../dom";
import type { Pair } from "../engine/cloud";
import { toggled } from "../state/changes";
import { NO_POLICY, type PlotName } from "../state/parameters";
import { offersTaxes } from "../state/scenes";
import type { State } from "../state/state";
import { PLOTS } from "../views/plots";
import { Chips, chip } from "./chips";
import type { Context } from "./context";

const ALPHAS = [0.3, 0.5, 0.6, 0.8, 0.9, 0.95];
const ALPHA_HELP =
  "Draw the curve of this level α. The middle one of those chosen is bold, and is set against the pins.";
const SHARE_HELP = "Choose shares z, and see the ranks below which no more than that is held.";
const MORE_HELP = "Taxes, other levels α, further plots, and more switches.";
/** Each button's label, and the plots that it opens. */
const FURTHER: Record<string, PlotName[]> = {
  Queue: ["queue", "lorenz"],
  Bars: ["shares"],
  ILF: ["ilf"],
  "Each alone": ["marginals"],
  "S-Gini by δ": ["aversion"],
  Weights: ["weights"],
  Difference: ["difference"],
};
export const FIRST_SHARE: Pair = [0.3, 0.3];

export class Drawer {
  readonly element: HTMLElement;
  readonly opener: HTMLButtonElement;
  private readonly alphas: Chips<number>;
  private readonly views: Chips<string>;
  private readonly share: HTMLButtonElement;
  private readonly taxes: HTMLButtonElement;
  private readonly offered = new Set(ALPHAS);
  private open = false;

  constructor({ store }: Context, redraw: () => void, ...switches: HTMLElement[]) {
    this.alphas = new Chips("α-curves", "α", (alpha) =>
      store.update({ alphas: toggled(store.state.alphas, alpha).sort((a, b) => a - b) }),
    );
    this.views = new Chips("More views", "Views", (label) => {
      const { plots } = store.state;
      const others = plots.filter((name) => !FURTHER[label].includes(name));
      const wasOn = plots.includes(FURTHER[label][0]);
      store.update({ plots: wasOn ? others : [...others, ...FURTHER[label]] });
    });
    this.share = chip("Point z", SHARE_HELP, () =>
      store.update({ share: store.state.share ? null : FIRST_SHARE }),
    );
    this.taxes = chip("Taxes", "Tax the data on show, and pay it back in equal parts.", () => {
      const { state } = store;
      const others = state.controls.filter((name) => name !== "tax");
      // The sliders that come take the drawer's room, and not that of the plots.
      this.open = offersTaxes(state);
      this.opener.focus({ preventScroll: true });
      store.update(
        offersTaxes(state) ? { controls: others, ...NO_POLICY } : { controls: [...others, "tax"] },
      );
    });
    this.taxes.name = "taxes";
    const toggle = () => {
      this.open = !this.open;
      redraw();
    };
    this.opener = button("More", MORE_HELP, toggle, { name: "more", class: "lp-plain" });
    this.opener.append(icon("down"));
    const parts = [this.alphas, this.views, this.share, this.taxes, ...switches];
    this.element = element("div.lp-drawer.lp-flow", ...parts);
  }

  update(state: State): void {
    const { plots, controls, alphas, share, _pins } = state;
    // Without the views, the little that is left needs no hiding.
    const hasViews = controls.includes("views");
    show(this.opener, hasViews);
    setAttribute(this.opener, "aria-expanded", this.open);
    show(this.element, this.open || !hasViews);
    show(this.alphas.element, controls.includes("alpha"));
    show(this.views.element, hasViews);
    show(this.share, hasViews && plots.includes("curves"));
    setAttribute(this.share, "aria-pressed", share !== null);
    show(this.taxes, hasViews);
    setAttribute(this.taxes, "aria-pressed", offersTaxes(state));

    const isOn = (label: string) => plots.includes(FURTHER[label][0]);
    const labels = Object.keys(FURTHER).filter(
      (label) => label !== "Difference" || _pins.length || isOn(label),
    );
    this.views.update(
      labels.map((label) => ({ value: label, label, help: PLOTS[FURTHER[label][0]].help })),
      labels.filter(isOn),
    );
    // A level set from Python keeps its button for a while after it is switched off.
    for (const alpha of this.offered) {
      if (this.offered.size > 9 && !ALPHAS.includes(alpha)) this.offered.delete(alpha);
    }
    for (const alpha of alphas) this.offered.add(alpha);
    const levels = [...this.offered].sort((a, b) => a - b);
    this.alphas.update(
      levels.map((value) => ({ value, label: String(value), help: ALPHA_HELP })),
      alphas,
    );
  }
}

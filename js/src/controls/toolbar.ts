/** The top row. */

import { followAddress } from "../activities/address";
import { OwnNumbers } from "../activities/own-numbers";
import { button, element, icon, messageOf, show } from "../dom";
import { addPin, reset } from "../state/changes";
import { PARAMETERS } from "../state/parameters";
import { dataKey, datasetOf } from "../state/scenes";
import { MOST_PINS, type State } from "../state/state";
import { atStep } from "../tour/route";
import { Importer } from "../upload/importer";
import type { Context } from "./context";
import { DatasetMenu } from "./dataset-menu";
import { menu } from "./menu";
import type { Sheet } from "./sheet";

export class Toolbar {
  readonly element: HTMLElement;
  private readonly link: HTMLElement | null;
  readonly pin: HTMLButtonElement;
  private readonly reset: HTMLElement;
  private readonly exports: HTMLElement;
  private readonly datasetMenu = new DatasetMenu(this.context, this.sheet);
  private readonly numbers = new OwnNumbers(this.context, this.sheet);
  private readonly importer = new Importer(this.context, this.sheet, (file) =>
    this.numbers.openFile(file),
  );

  constructor(
    private readonly context: Context,
    private readonly sheet: Sheet,
    actions: HTMLElement[],
    stopPlaying: () => void,
    tours: HTMLElement,
  ) {
    const { store, notice, root } = context;
    notice.dataOnShow = () => dataKey(store.state);
    // A notebook's address is the notebook's own.
    this.link = "page" in root.dataset ? followAddress(context) : null;
    const pin = () => {
      if (store.state._pins.length < MOST_PINS) store.update(addPin(store.state));
      else notice.problem(`At most ${MOST_PINS} allocations can be pinned. Unpin one first.`);
    };
    this.pin = button("Pin", "Keep these curves on show, to compare others with.", pin);
    this.reset = button("Reset", "Return the sliders and people to where they started.", () => {
      stopPlaying();
      const { state } = store;
      store.update(state.step ? atStep(state, state.step) : reset(state));
    });
    this.exports = menu("Export", "Save the plots, the numbers, or the panel itself.", actions);
    const enlarge = () =>
      (root.matches(":fullscreen") ? document.exitFullscreen() : root.requestFullscreen()).catch(
        (error) => notice.problem(`The browser refused full screen: ${messageOf(error)}`),
      );
    const fullScreen = button(icon("expand"), "Fill the screen, with larger plots.", enlarge, {
      "aria-label": "Full screen",
      hidden: !document.fullscreenEnabled,
    });
    this.element = element(
      "div.lp-toolbar.lp-flow",
      element("div.lp-flow", this.datasetMenu, this.numbers.button, ...this.importer.buttons),
      element("div.lp-flow", tours, this.pin, this.reset, this.link, this.exports, fullScreen),
    );
  }

  update(state: State): void {
    const { controls } = state;
    this.datasetMenu.update(state);
    this.numbers.update(state);
    this.importer.update(state);
    this.context.notice.dropIfStale();
    show(this.pin, controls.includes("pins"));
    const hasSliders = PARAMETERS.some(({ control }) => controls.includes(control));
    show(this.reset, hasSliders || datasetOf(state).kind === "class");
    show(this.exports, controls.includes("export"));
    if (this.link) show(this.link, controls.includes("export"));
  }
}

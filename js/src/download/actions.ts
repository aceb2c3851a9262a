/** The entries of the Export menu. */

import type { Context } from "../controls/context";
import type { Sheet } from "../controls/sheet";
import { button, element, messageOf, setText } from "../dom";
import type { Python } from "../host/python";
import { asShown } from "../state/one-resource";
import { PLOTS } from "../views/plots";
import type { View } from "../views/view";
import { copied, save } from "./saving";
import { slidePng, slideSvg } from "./slide";
import { curvesCsv, indicesCsv } from "./tables";

/** `current` gives what is on show now. */
export function exportActions(context: Context, sheet: Sheet, current: () => View): HTMLElement[] {
  const { store, python, notice } = context;
  const action = (label: string, help: string, work: () => unknown) =>
    button(label, help, async () => {
      try {
        await work();
      } catch (error) {
        notice.problem(`The export failed. ${messageOf(error)}`);
      }
    });
  const plots = () => asShown(store.state).plots.map((name) => PLOTS[name]);
  const still = () => ({ ...current(), hover: null });
  const fromPython = async (kernel: Python, kind: string, body = {}) => {
    store.rest();
    // Jupyter holds back new trait values until the last have been handled.
    await kernel.ask("ping");
    const { text, note } = await kernel.ask<{ text: string; note?: string }>(kind, body);
    if (note) notice.tell(note);
    return text;
  };
  const local = [
    action("Plots as SVG", "The plots on show as one drawing, which scales to any slide.", () =>
      save("lorenz-plots.svg", slideSvg(plots(), still())),
    ),
    action("Plots as PNG", "The plots on show as one sharp picture.", async () =>
      save("lorenz-plots.png", await slidePng(plots(), still())),
    ),
    action("Curves as CSV", "The points of each curve, for this allocation and the pins.", () =>
      save("lorenz-curves.csv", curvesCsv(current())),
    ),
    action(
      "Indices as CSV",
      "The S-Ginis and other figures, for this allocation and the pins.",
      () => save("lorenz-indices.csv", indicesCsv(current())),
    ),
  ];
  if (!python) return local;
  const page = (minRows: number) => async () => {
    const html = await fromPython(python, "page", { minRows });
    save("lorenz-panel.html", new Blob([html], { type: "text/html" }));
  };
  return [
    ...local,
    action(
      "Page as HTML",
      "A page that needs no Python. It carries about 400 points of your data and of each group, and a point can be one row.",
      page(1),
    ),
    action(
      "Page with rows pooled",
      "The same page, with at least 5 of your rows in every point.",
      page(5),
    ),
    action("Settings as Python", "Code that builds this panel again.", async () =>
      showCode(sheet, await fromPython(python, "code")),
    ),
  ];
}

function showCode(sheet: Sheet, code: string): void {
  const text = element("textarea", { readonly: true, rows: 12, "aria-label": "Python code" }, code);
  const copy = button("Copy", "Copy the code, to paste it into a cell.", async () => {
    text.select();
    setText(copy, (await copied(code)) ? "Copied" : "Selected: press Ctrl+C");
  });
  const download = button("Save", "Save the code as a file.", () =>
    save("lorenz-panel.py", new Blob([code], { type: "text/x-python" })),
  );
  sheet.open("Settings as Python").append(text, element("div.lp-actions.lp-flow", copy, download));
}

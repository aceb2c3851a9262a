/** The ways to start an import: the Upload button, a drop on the panel, and Columns. */

import type { Context } from "../controls/context";
import type { Sheet } from "../controls/sheet";
import { button, element, show } from "../dom";
import type { Python } from "../host/python";
import { datasetOf } from "../state/scenes";
import type { State } from "../state/state";
import { REOPEN } from "./doubts";
import { Import } from "./import";

export class Importer {
  readonly buttons: HTMLElement[];
  private readonly upload: HTMLElement;
  private readonly columns: HTMLElement;

  /** `withoutPython` takes a file that there is no Python to read. */
  constructor(
    private readonly context: Context,
    sheet: Sheet,
    withoutPython: (file: File) => void,
  ) {
    const { root, store, notice } = context;
    const start = (python: Python, title: string) => {
      notice.clearProblem();
      store.rest();
      return new Import(title, python, sheet, (message) => notice.problem(message));
    };
    const receive = (files: FileList | null | undefined) => {
      const [file, another] = files ?? [];
      if (another) notice.problem("Give the panel one file at a time.");
      else if (file && context.python) start(context.python, file.name).upload(file);
      else if (file) withoutPython(file);
    };
    const input = element("input", { type: "file", name: "upload", hidden: true });
    input.addEventListener("change", () => {
      receive(input.files);
      // So that the same file, once mended, can be chosen again.
      input.value = "";
    });
    const help = context.python
      ? "Load a CSV, Excel, ODS, Stata, SPSS, SAS, R or Parquet file, zipped or not. You can also drop it here."
      : "Open a CSV or TSV file, which stays in this browser. You can also drop it here.";
    this.upload = button("Upload…", help, () => input.click());
    const reopen = () => {
      const { id, label } = datasetOf(store.state);
      if (context.python) start(context.python, label).reopen(id);
    };
    this.columns = button("Columns…", "Choose other columns of this table.", reopen);
    root.addEventListener(REOPEN, reopen);
    this.buttons = [this.upload, this.columns, input];

    // A file dropped beside the panel would take a page's place, and all that was typed with it.
    const target = root.matches("[data-page]") ? document.documentElement : root;
    for (const type of ["dragenter", "dragover", "dragleave", "drop"] as const) {
      target.addEventListener(type, (event) => {
        if (this.upload.hidden || !event.dataTransfer?.types.includes("Files")) return;
        event.preventDefault();
        event.stopPropagation();
        root.classList.toggle("lp-dropping", type === "dragenter" || type === "dragover");
        if (type === "drop") receive(event.dataTransfer.files);
      });
    }
  }

  update(state: State): void {
    const [{ controls }, { hasTable }] = [state, datasetOf(state)];
    show(this.upload, controls.includes("data"));
    show(this.columns, controls.includes("data") && hasTable && this.context.python !== null);
  }
}

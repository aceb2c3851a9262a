/** One table's way in: upload, reading, choice of columns. Until the last, the panel is untouched. */

import type { Sheet } from "../controls/sheet";
import { element, messageOf, uniqueId } from "../dom";
import type { Python } from "../host/python";
import { Picker, selectField } from "./picker";
import type { Check, ColumnChoice, FileDescription } from "./replies";

/** Under Colab's reported limit of 1 MB a message, even in base 64. */
const CHUNK_BYTES = 512 * 1024;
const CHUNKS_AT_ONCE = 6;
/** How long an answer may take before the user is told. A large file is slow to read. */
const PATIENCE_MS = { sending: 5000, reading: 30_000 };
const SILENCE =
  "Python has not answered. If it is busy, this goes on when it is done. If the kernel was restarted, run the panel's cell again and load the file there.";

export class Import {
  private readonly token = uniqueId();
  private open = true;
  private readonly silence = element("p.lp-problem.lp-silence", { role: "alert" }, SILENCE);
  private readonly body = this.sheet.open(this.title, () => {
    this.open = false;
    this.python.post("cancel", { token: this.token });
  });

  constructor(
    private readonly title: string,
    private readonly python: Python,
    private readonly sheet: Sheet,
    private readonly onFailure: (message: string) => void,
  ) {}

  upload(file: File): Promise<void> {
    return this.orFail(async () => {
      const progress = this.sheet.showProgress("Uploading…").bar;
      progress.value = 0;
      await this.ask("begin", { name: file.name, size: file.size });
      const onTheWay: Promise<unknown>[] = [];
      for (let offset = 0; this.open && offset < file.size; offset += CHUNK_BYTES) {
        const chunk = await file.slice(offset, offset + CHUNK_BYTES).arrayBuffer();
        const sent = this.ask("chunk", { offset }, [chunk]);
        // A failure is raised where it is awaited, below.
        sent.then(
          () => progress.setAttribute("value", String((offset + chunk.byteLength) / file.size)),
          () => {},
        );
        if (onTheWay.push(sent) === CHUNKS_AT_ONCE) await onTheWay.shift();
      }
      await Promise.all(onTheWay);
      if (!this.open) return;
      this.sheet.showProgress("Reading…");
      this.showFile(await this.ask<FileDescription>("read", { options: {} }));
    });
  }

  reopen(dataset: string): Promise<void> {
    return this.orFail(async () => {
      this.sheet.showProgress("Reading…");
      this.showFile(await this.ask<FileDescription>("reopen", { dataset }));
    });
  }

  private ask<Answer>(kind: string, body: object, buffers?: ArrayBuffer[]): Promise<Answer> {
    const patience = PATIENCE_MS[["read", "check", "solve"].includes(kind) ? "reading" : "sending"];
    const timer = setTimeout(() => this.body.prepend(this.silence), patience);
    return this.python.ask<Answer>(kind, { token: this.token, ...body }, buffers).finally(() => {
      clearTimeout(timer);
      this.silence.remove();
    });
  }

  private async orFail(work: () => Promise<void>): Promise<void> {
    try {
      await work();
    } catch (error) {
      if (!this.open) return;
      this.sheet.close();
      this.onFailure(messageOf(error));
    }
  }

  private showFile(file: FileDescription, problem?: string): void {
    if (!this.open) return;
    const { notes, choices, table } = file;
    const questions = choices.map(({ option, question, values, chosen }) =>
      selectField(question, option, values, chosen, (value) => this.readAgain(file, option, value)),
    );
    const picker =
      table &&
      new Picker(table, {
        check: (choice) => this.ask<Check>("check", { choice }),
        load: (choice) => this.load(choice),
        cancel: () => this.sheet.close(),
      });
    this.sheet.fill(
      problem ? element("p.lp-report.lp-problem", { role: "alert" }, problem) : null,
      notes.length ? element("p.lp-report", notes.join(" ")) : null,
      questions.length ? element("div.lp-fields.lp-questions", ...questions) : null,
      picker?.element ?? null,
    );
  }

  private async load(choice: ColumnChoice): Promise<void> {
    await this.ask("solve", { choice });
    if (!this.open) return;
    await this.ask("load", {});
    if (this.open) this.sheet.close();
  }

  /** If the file cannot be read that way, the last reading stays. */
  private async readAgain(last: FileDescription, option: string, value: string): Promise<void> {
    this.sheet.showProgress("Reading…");
    try {
      this.showFile(await this.ask<FileDescription>("read", { options: { [option]: value } }));
    } catch (error) {
      this.showFile(last, messageOf(error));
    }
  }
}

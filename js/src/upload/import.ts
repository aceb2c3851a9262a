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

  async upload(file: File): Promise<void> {
    await this.send(file).catch(this.fail);
    if (this.open) await this.read("read", { options: {} }).catch(this.fail);
  }

  reopen(dataset: string): Promise<void> {
    return this.read("reopen", { dataset }).catch(this.fail);
  }

  private async send(file: File): Promise<void> {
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
  }

  private async read(kind: "read" | "reopen", body: object): Promise<void> {
    this.sheet.showProgress("Reading…");
    this.showFile(await this.ask<FileDescription>(kind, body));
  }

  private ask<Answer>(kind: string, body: object, buffers?: ArrayBuffer[]): Promise<Answer> {
    const patience = PATIENCE_MS[["read", "check", "solve"].includes(kind) ? "reading" : "sending"];
    const timer = setTimeout(() => this.body.prepend(this.silence), patience);
    return this.python.ask<Answer>(kind, { token: this.token, ...body }, buffers).finally(() => {
      clearTimeout(timer);
      this.silence.remove();
    });
  }

  private readonly fail = (error: unknown): void => {
    if (!this.open) return;
    this.sheet.close();
    this.onFailure(messageOf(error));
  };

  private showFile(file: FileDescription, problem?: string): void {
    if (!this.open) return;
    const { notes, choices, table } = file;
    // If the file cannot be read that way, the last reading stays.
    const readAgain = (options: object) =>
      this.read("read", { options }).catch((error) => this.showFile(file, messageOf(error)));
    const questions = choices.map(({ option, question, values, chosen }) =>
      selectField(question, option, values, chosen, (value) => readAgain({ [option]: value })),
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
}

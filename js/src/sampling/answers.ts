/** Python's answers about chance, kept by question so that none is shown for another. */

import { messageOf } from "../dom";
import { LostRequest, type Python } from "../host/python";
import { Recent } from "../results/recent";

export type Answered<Answer> = Answer | { failure: string };

export class Answers {
  private readonly known = new Recent<object>(40);
  private busy = false;

  constructor(
    private readonly python: Python,
    private readonly onAnswer: () => void,
  ) {}

  /** Undefined until it is known. Asks, one question at a time, if `mayAsk`. */
  get<Answer>(kind: string, body: object, mayAsk: boolean): Answered<Answer> | undefined {
    const key = JSON.stringify([kind, body]);
    const answer = this.known.get(key);
    if (!answer && mayAsk && !this.busy) this.ask(key, kind, body);
    return answer as Answered<Answer> | undefined;
  }

  private async ask(key: string, kind: string, body: object): Promise<void> {
    this.busy = true;
    try {
      this.known.set(key, await this.python.ask(kind, body));
    } catch (error) {
      if (!(error instanceof LostRequest)) this.known.set(key, { failure: messageOf(error) });
    }
    this.busy = false;
    this.onAnswer();
  }
}

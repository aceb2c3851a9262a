/** Tells when the controls have come to rest. */

/** Longer than a key's repeat, and than a slow machine's pauses within a drag. */
const QUIET_MS = { free: 70, held: 400 };
/** Steps of a slider this close together are one movement, even on a slow machine. */
const STEP_MS = 250;

export class Rest {
  moving = true;
  private readonly holders = new Set<unknown>();
  private timer = 0;

  constructor(
    private readonly onRest: () => void,
    private readonly signal: AbortSignal,
  ) {
    signal.addEventListener("abort", () => clearTimeout(this.timer));
  }

  /** Whether a pointer is down on a control, or a slider is playing or being stepped. */
  get held(): boolean {
    return this.holders.size > 0;
  }

  moved(): void {
    this.moving = true;
    this.restIn(this.held ? QUIET_MS.held : QUIET_MS.free);
  }

  hold(holder: unknown): void {
    this.holders.add(holder);
  }

  release(holder: unknown): void {
    if (this.holders.delete(holder) && !this.held) this.restIn(0);
  }

  /** From a press on any of `controls` until the pointer lifts, wherever it is by then. */
  holdWhilePressed(root: HTMLElement, controls: string): void {
    root.addEventListener("pointerdown", ({ target }) => {
      if ((target as Element).closest(controls)) this.hold(root);
    });
    const release = () => this.release(root);
    const { signal } = this;
    window.addEventListener("pointerup", release, { signal, capture: true });
    window.addEventListener("pointercancel", release, { signal, capture: true });
    window.addEventListener("blur", release, { signal });
    this.holdWhileStepped(root);
  }

  /** Keys and assistive tools move a slider with no press. A single step still rests at once. */
  private holdWhileStepped(root: HTMLElement): void {
    let timer = 0;
    const ended = () => {
      timer = 0;
      if (!this.signal.aborted) this.release(stepped);
    };
    const stepped = ({ target }: Event) => {
      if ((target as HTMLInputElement).type !== "range" || this.holders.has(root)) return;
      if (timer) this.hold(stepped);
      clearTimeout(timer);
      timer = setTimeout(ended, STEP_MS);
    };
    root.addEventListener("input", stepped, { capture: true });
  }

  private restIn(delay: number): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      this.moving = false;
      this.onRest();
    }, delay);
  }
}

/** Whether this machine keeps up with a drag at full detail. */

/** Milliseconds from the start of a frame's work until it is painted, with the input left out. */
const TOO_SLOW = 14;
/** Well under half of that, since full detail takes up to twice as long. */
const QUICK_AGAIN = 6;
/** One stall, or the first frames of code that is not yet compiled, must not decide. */
const FRAMES = 7;

export class Pace {
  /** Whether the frame in hand is to be coarse. */
  coarse = false;
  private slow = false;
  private times: number[] = [];

  /** Detail may drop during a drag, but comes back only between drags, so that it cannot flicker. */
  begin(dragging: boolean): void {
    if (!dragging && this.slow && this.mostly((time) => time < QUICK_AGAIN)) this.become(false);
    this.coarse = dragging && this.slow;
  }

  /** For each frame of a drag that had something to solve. */
  took(milliseconds: number): void {
    if (this.coarse !== this.slow) return;
    this.times = [...this.times, milliseconds].slice(-FRAMES);
    if (!this.slow && this.mostly((time) => time > TOO_SLOW)) this.become(true);
  }

  private mostly(holds: (time: number) => boolean): boolean {
    return this.times.filter(holds).length > FRAMES / 2;
  }

  private become(slow: boolean): void {
    [this.slow, this.times] = [slow, []];
  }
}

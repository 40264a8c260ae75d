import { HOLD_TICKS, MAX_EARLY_TICKS } from "../../shared/protocol/input.ts";
import type { InputBuffer, ReceivedInput } from "./input-buffer.ts";

/** Two for each tick that a stamp may be ahead. */
const MAX_WAITING = 2 * MAX_EARLY_TICKS;
/** However far ahead its last stamps were, a client stops once it has been silent for this long: under half a second. */
const SILENCE_TICKS = 14;

/** Times stamped inputs. Each is used from its tick until the next one's, and a late one from the next tick to run. */
export class InputSchedule {
  readonly #buffer: InputBuffer;
  /** The last ticks that the current input may be held for, by its own age and by the client's silence. */
  #heldUntilTick = 0;
  #heardUntilTick = 0;
  #merged = false;

  constructor(buffer: InputBuffer) {
    this.#buffer = buffer;
  }

  /** `tick` is the last that has run. */
  push(input: ReceivedInput, tick: number): void {
    if (input.tick > tick + MAX_EARLY_TICKS) input.tick = tick;
    // A client whose clock has gone back overrules what it said of later ticks.
    for (const earlier of this.#buffer.waiting) earlier.tick = Math.min(earlier.tick, input.tick);
    this.#buffer.push(input, MAX_WAITING);
    this.#heardUntilTick = tick + SILENCE_TICKS;
  }

  /** Readies the buffer's current input for the step that follows `tick`, and returns the next tick that needs it. */
  advance(tick: number): number {
    const buffer = this.#buffer;
    const { waiting } = buffer;
    let due = 0;
    while (due < waiting.length && waiting[due].tick <= tick + 1) due++;
    if (due > 0) {
      buffer.use(due, tick);
      this.#heldUntilTick = tick + HOLD_TICKS;
    } else if (this.#merged) {
      buffer.keepLast();
    }
    this.#merged = due > 1;
    const stopTick = Math.min(this.#heldUntilTick, this.#heardUntilTick);
    if (tick >= stopTick) buffer.stop();
    return this.#merged || waiting.length > 0 ? tick + 1 : stopTick;
  }
}

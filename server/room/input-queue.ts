import type { InputBuffer, ReceivedInput } from "./input-buffer.ts";

const MAX_WAITING = 8;
/** Inputs kept in hand against the next late one. */
const SPARE = 1;
/** Of the ticks missed in one window, this many stay as added delay. Without it, an uneven client would run dry for ever. */
const GROWTH = 1;
/** How long a late client keeps its last move. */
const COAST_TICKS = 4;
/** Spare inputs that go unused for this long are only delay, and one is dropped. */
const WINDOW_TICKS = 90;

/**
 * Times inputs that have no stamp: one for each tick, however fast or unevenly they come, so that nothing a client sends
 * makes it faster. When it runs dry, later inputs wait a tick longer, once in each window, so it grows to fit the jitter.
 */
export class InputQueue {
  readonly #buffer: InputBuffer;
  #starvedTicks = Number.POSITIVE_INFINITY;
  /** Ticks that ran without an input. When the missing inputs come in a burst, their ticks have passed. */
  #owed = 0;
  #primed = false;
  #windowTicks = 0;
  #leastSpare = Number.POSITIVE_INFINITY;

  constructor(buffer: InputBuffer) {
    this.#buffer = buffer;
  }

  push(input: ReceivedInput): void {
    this.#buffer.push(input, MAX_WAITING);
  }

  /** Readies the buffer's current input for the step that follows `tick`. */
  advance(tick: number): void {
    const size = this.#buffer.waiting.length;
    const fillingUp = !this.#primed && size <= SPARE;
    this.#primed ||= size > 0;
    if (size === 0 || fillingUp) {
      this.#coast();
      return;
    }
    let surplus = Math.max(0, Math.min(this.#owed - GROWTH, size - 1 - SPARE));
    this.#owed -= surplus;
    this.#leastSpare = Math.min(this.#leastSpare, size - 1 - surplus);
    if (++this.#windowTicks >= WINDOW_TICKS) {
      surplus += Math.max(0, this.#leastSpare - SPARE);
      this.#owed = this.#windowTicks = 0;
      this.#leastSpare = Number.POSITIVE_INFINITY;
    }
    this.#buffer.use(1 + surplus, tick);
    this.#starvedTicks = 0;
  }

  /** The server has dropped these ticks. Their inputs, which may still be in the socket, would only be delay. */
  skip(ticks: number): void {
    this.#owed = Math.min(this.#owed + ticks, MAX_WAITING);
    this.#windowTicks = 0;
  }

  #coast(): void {
    this.#buffer.current.fire = false;
    this.#leastSpare = 0;
    if (Number.isFinite(this.#starvedTicks)) this.#owed = Math.min(this.#owed + 1, MAX_WAITING);
    if (++this.#starvedTicks > COAST_TICKS) this.#buffer.stop();
  }
}

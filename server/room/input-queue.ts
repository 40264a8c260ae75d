import type { SentInput } from "../../shared/protocol/input.ts";
import { type Input, idleInput } from "../../shared/sim/input.ts";

/** The part of Colyseus's input buffer that the queue uses. Taking an input acknowledges it. */
export interface InputSource {
  readonly size: number;
  next(): SentInput | undefined;
}

/** Colyseus drops the oldest inputs past this many, which bounds both memory and the delay that a burst can add. */
export const INPUT_BUFFER_SIZE = 8;
/** Inputs kept in hand against the next late one. */
const SPARE = 1;
/** Of the ticks missed in one window, this many stay as added delay. Without it, an uneven client would run dry for ever. */
const GROWTH = 1;
/** How long a late client keeps its last move. */
const COAST_TICKS = 4;
/** Spare inputs that go unused for this long are only delay, and one is dropped. */
const WINDOW_TICKS = 90;

/**
 * Hands out exactly one input a tick, however fast or unevenly they come, so nothing a client sends makes it faster.
 * When it runs dry, later inputs wait a tick longer, once in each window, so the buffer grows to fit the jitter.
 */
export class InputQueue {
  readonly #input = idleInput();
  #starvedTicks = Number.POSITIVE_INFINITY;
  /** Ticks that ran without an input. When the missing inputs come in a burst, their ticks have passed. */
  #owed = 0;
  #primed = false;
  #windowTicks = 0;
  #leastSpare = Number.POSITIVE_INFINITY;

  /** The input for the step that follows `tick`. The same object is returned each time. */
  take(source: InputSource, tick: number): Input {
    if (source.size === 0) return this.#coast();
    if (!this.#primed) {
      this.#primed = true;
      if (source.size <= SPARE) return this.#coast();
    }
    let surplus = Math.max(0, Math.min(this.#owed - GROWTH, source.size - 1 - SPARE));
    this.#owed -= surplus;
    this.#leastSpare = Math.min(this.#leastSpare, source.size - 1 - surplus);
    if (++this.#windowTicks >= WINDOW_TICKS) {
      surplus += Math.max(0, this.#leastSpare - SPARE);
      this.#owed = this.#windowTicks = 0;
      this.#leastSpare = Number.POSITIVE_INFINITY;
    }

    const input = this.#input;
    input.fire = false;
    for (let taken = 0; taken <= surplus; taken++) {
      const sent = source.next() as SentInput;
      input.moveX = sent.moveX;
      input.moveY = sent.moveY;
      // A skipped input's shot is still fired, as it was aimed.
      if (input.fire && !sent.fire) continue;
      input.aim = sent.aim;
      input.fire = sent.fire;
      input.rewind = sent.seenTick > 0 ? tick - sent.seenTick : 0;
    }
    this.#starvedTicks = 0;
    return input;
  }

  /** The server has dropped these ticks. Their inputs, which may still be in the socket, would only be delay. */
  skip(ticks: number): void {
    this.#owed = Math.min(this.#owed + ticks, INPUT_BUFFER_SIZE);
    this.#windowTicks = 0;
  }

  #coast(): Input {
    const input = this.#input;
    input.fire = false;
    this.#leastSpare = 0;
    if (Number.isFinite(this.#starvedTicks)) this.#owed = Math.min(this.#owed + 1, INPUT_BUFFER_SIZE);
    if (++this.#starvedTicks > COAST_TICKS) input.moveX = input.moveY = 0;
    return input;
  }
}

import { idleSentInput, readInputFields } from "../../shared/protocol/input-fields.ts";
import type { Receipt, ReceiptSource } from "../../shared/protocol/timed-frame.ts";
import type { Input } from "../../shared/sim/input.ts";
import { InputBuffer } from "./input-buffer.ts";
import { InputQueue } from "./input-queue.ts";
import { InputSchedule } from "./input-schedule.ts";

/** Where a room stands in time. */
export interface TickClock {
  /** The last tick that has run. */
  readonly tick: number;
  /** Reads `n * TICK_MS` when tick n is due, and waits there until that tick has run. */
  readMs(): number;
}

/**
 * One connection's inputs, from their bytes to the one that each step takes. Each input's stamp, or its lack of one,
 * says how it is timed. Either way a step takes exactly one.
 */
export class InputChannel implements ReceiptSource {
  /** Each input is sent as a difference from this, the last. */
  readonly #sent = idleSentInput();
  readonly #buffer = new InputBuffer();
  readonly #queue = new InputQueue(this.#buffer);
  readonly #schedule = new InputSchedule(this.#buffer);
  readonly #receipt: Receipt = { ack: 0, clockMs: 0 };
  #clock: TickClock | undefined;
  #received = 0;
  #stamped = false;
  /** Nothing changes before this tick. Most stamped clients pass most ticks without a look at anything else. */
  #wakeTick = 0;
  #hasNews = true;

  /** The same object on every tick. */
  get current(): Input {
    return this.#buffer.current;
  }

  /** How many inputs have arrived and are not yet used. */
  get waiting(): number {
    return this.#buffer.waiting.length;
  }

  /** Until this is called, inputs are only decoded. */
  open(clock: TickClock, buttonNames: readonly string[] | undefined): void {
    this.#clock = clock;
    this.#buffer.buttonNames = buttonNames;
  }

  close(): void {
    this.#clock = undefined;
    this.#buffer.waiting.length = 0;
  }

  /** Takes an input's changed fields, which sockets/frames.ts has checked. One that is not the next in number is a repeat. */
  receive(fields: Uint8Array, number = this.#received + 1): void {
    if (number <= this.#received) return;
    this.#received = number;
    readInputFields(fields, this.#sent);
    const clock = this.#clock;
    if (!clock) return;
    const { moveX, moveY, aim, fire, seenTick, buttons, tick } = this.#sent;
    this.#wakeTick = 0;
    this.#stamped = tick > 0;
    const arrivalMs = this.#stamped ? clock.readMs() : 0;
    const input = { moveX, moveY, aim, fire, seenTick, buttons, tick, number, arrivalMs };
    if (this.#stamped) this.#schedule.push(input, clock.tick);
    else this.#queue.push(input);
  }

  /** Readies `current` for the step that follows `tick`. */
  advance(tick: number): void {
    if (tick < this.#wakeTick) return;
    this.#hasNews = true;
    if (this.#stamped) this.#wakeTick = this.#schedule.advance(tick);
    else this.#queue.advance(tick);
  }

  /** The server has dropped this many ticks. */
  skip(ticks: number): void {
    this.#queue.skip(ticks);
  }

  takeReceipt(roomClockMs: number): Receipt | undefined {
    if (this.#stamped && !this.#hasNews) return undefined;
    this.#hasNews = false;
    const { number, arrivalMs } = this.#buffer.lastUsed;
    const receipt = this.#receipt;
    if (this.#stamped && number === receipt.ack) return undefined;
    receipt.ack = number;
    receipt.clockMs = this.#stamped ? Math.round(arrivalMs) : roomClockMs;
    return receipt;
  }
}

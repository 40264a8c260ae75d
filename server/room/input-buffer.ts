import type { SentInput } from "../../shared/protocol/input.ts";
import { idleSentInput } from "../../shared/protocol/input-fields.ts";
import { buttonsOf, idleInput } from "../../shared/sim/input.ts";

export interface ReceivedInput extends SentInput {
  /** Counted from 1 on each connection. */
  number: number;
  arrivalMs: number;
}

const NOTHING: ReceivedInput = { ...idleSentInput(), number: 0, arrivalMs: 0 };

/** One client's inputs that are waiting, and the one that its player steps with. */
export class InputBuffer {
  /** Oldest first. */
  readonly waiting: ReceivedInput[] = [];
  readonly current = idleInput();
  lastUsed = NOTHING;
  /** The mode's buttons. */
  buttonNames: readonly string[] | undefined;

  /** Drops the oldest past `limit`, which bounds both memory and the delay that a burst can add. */
  push(input: ReceivedInput, limit: number): void {
    this.waiting.push(input);
    while (this.waiting.length > limit) this.waiting.shift();
  }

  /** Makes the oldest `count` into one input, for the step that follows `tick`. No press among them is lost. */
  use(count: number, tick: number): void {
    const { current } = this;
    let buttons = 0;
    current.fire = false;
    for (let used = 0; used < count; used++) {
      const sent = this.waiting.shift() as ReceivedInput;
      this.lastUsed = sent;
      buttons |= sent.buttons;
      current.moveX = sent.moveX;
      current.moveY = sent.moveY;
      // A skipped input's shot is still fired, as it was aimed.
      if (current.fire && !sent.fire) continue;
      current.aim = sent.aim;
      current.fire = sent.fire;
      current.rewind = sent.seenTick > 0 ? tick - sent.seenTick : 0;
    }
    current.buttons = buttonsOf(this.buttonNames, buttons);
  }

  /** Lets go of the presses that only skipped inputs held. */
  keepLast(): void {
    const { current, lastUsed } = this;
    current.aim = lastUsed.aim;
    current.fire = lastUsed.fire;
    current.buttons = buttonsOf(this.buttonNames, lastUsed.buttons);
  }

  /** Lets go of everything but the aim. */
  stop(): void {
    const { current } = this;
    current.moveX = current.moveY = 0;
    current.fire = false;
    current.buttons = buttonsOf(this.buttonNames, 0);
  }
}

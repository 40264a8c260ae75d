// How a bot that does not predict sends its controls, in either form.
import { Protocol } from "@colyseus/sdk";
import { InputClock } from "../client/net/input-clock.ts";
import { AIM_TICKS, HEARTBEAT_TICKS } from "../client/net/input-sender.ts";
import type { MatchRoom } from "../client/net/session-seat.ts";
import type { SentInput } from "../shared/protocol/input.ts";
import { idleSentInput, writeInputFields } from "../shared/protocol/input-fields.ts";
import type { Receipt } from "../shared/protocol/timed-frame.ts";
import { type Link, linkOf } from "./link.ts";
import type { Pilot } from "./pilot.ts";

export interface Sender {
  /** Returns how many ticks may pass before it is called again, unless the controls change. */
  send(nowMs: number, controls: Pilot["controls"], changed: boolean): number;
  receive?(receipt: Receipt): void;
}

const message = Buffer.alloc(64, Protocol.ROOM_INPUT_RELIABLE);

/** Sends what the SDK would: the fields that differ from those last sent. */
function sendInput(link: Link, input: SentInput, sent: SentInput): void {
  link.send(message.subarray(0, writeInputFields(input, sent, message, 1)));
}

const SAME_INPUT = Uint8Array.of(Protocol.ROOM_INPUT_RELIABLE);

export function everyTickSender(room: MatchRoom): Sender {
  const link = linkOf(room);
  const sent = idleSentInput();
  return {
    send(_nowMs, controls, changed) {
      if (changed || link.sent === 0) sendInput(link, { ...sent, ...controls }, sent);
      else link.send(SAME_INPUT);
      return 1;
    },
  };
}

/** Once its clock has settled, a bot sets it by one receipt in this many. */
const RECEIPTS_PER_SETTING = 4;

/**
 * Sends when the client library would, by the same clock, without what it keeps for prediction. The receipts alone tell
 * it the server's time: its first stamp is far too low, and so is used at once.
 */
export function stampedSender(room: MatchRoom): Sender {
  const link = linkOf(room);
  const clock = new InputClock(0, performance.now());
  const sent = idleSentInput();
  let receipts = 0;
  return {
    send(nowMs, { moveX, moveY, aim, fire }) {
      clock.advance(nowMs);
      const tick = Math.max(1, Math.floor(clock.time) + 1);
      const age = tick - sent.tick;
      const urgent = moveX !== sent.moveX || moveY !== sent.moveY || fire !== sent.fire || age < 0 || sent.tick === 0;
      const dueTicks = aim === sent.aim ? HEARTBEAT_TICKS : AIM_TICKS;
      if (!urgent && age < dueTicks) return dueTicks - age;
      sendInput(link, { moveX, moveY, aim, fire, seenTick: 0, buttons: 0, tick }, sent);
      clock.sent(link.sent, nowMs);
      return HEARTBEAT_TICKS;
    },
    receive(receipt) {
      if (!clock.settled || ++receipts % RECEIPTS_PER_SETTING === 0) clock.receive(receipt);
    },
  };
}

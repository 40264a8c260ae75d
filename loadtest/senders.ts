// How a bot that does not predict sends its controls, in either form.
import { InputEncoder } from "@colyseus/schema/input";
import { Protocol } from "@colyseus/sdk";
import { HEARTBEAT_TICKS, InputSender } from "../client/net/input-sender.ts";
import type { MatchRoom } from "../client/net/session-seat.ts";
import { InputMessage, type SentInput } from "../shared/protocol/input.ts";
import type { Receipt } from "../shared/protocol/timed-frame.ts";
import { TICK_MS } from "../shared/sim/constants.ts";
import { linkOf } from "./link.ts";
import type { Pilot } from "./pilot.ts";

export interface Sender {
  /** Call it once a tick. */
  send(nowMs: number, controls: Pilot["controls"], changed: boolean): void;
  receive?(receipt: Receipt, nowMs: number): void;
}

/** Inputs are sent as differences, so this is what the SDK sends for one that has not changed. */
const SAME_INPUT = Uint8Array.of(Protocol.ROOM_INPUT_RELIABLE);

export function everyTickSender(room: MatchRoom): Sender {
  const link = linkOf(room);
  const input = room.input<SentInput>();
  let begun = false;
  return {
    send(_nowMs, controls, changed) {
      if (begun && !changed) return link.send(SAME_INPUT);
      begun = true;
      Object.assign(input.data, controls);
      input.send();
    },
  };
}

const noRewind = (): number => 0;

/** The page's own sender, woken only when there is something to send. The receipts alone tell it the server's time. */
export function stampedSender(room: MatchRoom): Sender {
  const link = linkOf(room);
  // The SDK's handle would also keep 64 copies of the message, for a prediction that this bot does not have.
  const message = new InputMessage();
  const encoder = new InputEncoder(message);
  let quietTicks = HEARTBEAT_TICKS;
  const sender = new InputSender({
    send(input) {
      Object.assign(message, input);
      link.send(Buffer.concat([SAME_INPUT, encoder.encode()]));
      quietTicks = 0;
      return link.sent;
    },
  });
  sender.receive(0, undefined, performance.now());
  return {
    send(nowMs, controls, changed) {
      if (++quietTicks < HEARTBEAT_TICKS && !changed) return;
      sender.advance(nowMs);
      sender.steer(nowMs, controls, noRewind);
    },
    receive: (receipt, nowMs) => sender.receive(Math.floor(receipt.clockMs / TICK_MS), receipt, nowMs),
  };
}

import { Scene } from "../client/net/scene.ts";
import { Session } from "../client/net/session.ts";
import { firstState, loadMap } from "../client/net/session-map.ts";
import { type MatchRoom, Seat, type SeatOptions } from "../client/net/session-seat.ts";
import { finishPatch } from "../shared/protocol/finish-patch.ts";
import { SHORT_MOTION } from "../shared/protocol/input.ts";
import { recordX, recordY } from "../shared/protocol/motion.ts";
import { Space } from "../shared/space/space.ts";
import { linkOf } from "./link.ts";
import type { Bearings, Pilot } from "./pilot.ts";
import type { Setup } from "./plan.ts";
import { SampleWatch } from "./sample-watch.ts";
import { everyTickSender, type Sender, stampedSender } from "./senders.ts";
import type { Tally } from "./tally.ts";

/** Plays a seat, and keeps it through dropped connections as the page does. */
export interface Driver {
  /** Returns in how many ticks to call it again. */
  tick(nowMs: number, tally: Tally): number;
  leave(): Promise<unknown>;
  closeReason(): string | undefined;
}

type DriverOptions = Omit<SeatOptions, "prepare">;

/** Sends what a player sends, and neither predicts nor draws. It reads its position only if the link decodes. */
export async function lightDriver(
  first: MatchRoom,
  options: DriverOptions,
  pilot: Pilot,
  setup: Setup,
): Promise<Driver> {
  const stamped = setup.input === "stamped";
  let sender: Sender;
  let space: Space | undefined;
  const prepare = async (room: MatchRoom) => {
    const link = linkOf(room);
    room.onStateChange(finishPatch);
    if (stamped) room.send(SHORT_MOTION);
    await link.ready;
    return () => {
      sender = stamped ? stampedSender(room) : everyTickSender(room);
      link.onPatch = (receipt) => {
        seat.heard();
        if (receipt) sender.receive?.(receipt);
      };
    };
  };
  const seat: Seat = new Seat({ ...options, prepare, pings: false });
  await seat.open(first);
  const look = (): Bearings | undefined => {
    const { room } = seat;
    const record = linkOf(room).decodes ? room.state.players.get(room.sessionId) : undefined;
    if (!record) return undefined;
    const { map, tick } = room.state;
    space ??= new Space(map);
    return { space, self: { x: recordX(space, record, tick), y: recordY(space, record, tick) } };
  };
  return {
    tick: (nowMs) => pilot.rest(sender.send(nowMs, pilot.controls, pilot.step(look))),
    leave: () => seat.leave(),
    closeReason: () => seat.closeReason,
  };
}

/** Runs the page's own session: it decodes, predicts, interpolates, and has each frame checked. */
async function sessionDriver(first: MatchRoom, options: DriverOptions, pilot: Pilot, setup: Setup): Promise<Driver> {
  const session = await Session.open(first, options);
  let watch = new SampleWatch(first);
  session.scene.seams = setup.seams;
  session.onStatus = (status) => {
    if (status === "connected") watch = new SampleWatch(session.room);
    options.onStatus(status);
  };
  return {
    tick(nowMs, tally) {
      watch.steer(pilot, nowMs);
      watch.see(session.frame(nowMs, pilot.controls), nowMs, session.pingMs, tally);
      return 1;
    },
    leave: () => session.leave(),
    closeReason: () => session.closeReason,
  };
}

/** Sends as a plain SDK client does, and draws everyone, itself too, from the patches alone. */
async function plainDriver(first: MatchRoom, options: DriverOptions, pilot: Pilot, setup: Setup): Promise<Driver> {
  let sender: Sender;
  let scene: Scene;
  let watch: SampleWatch;
  const prepare = async (room: MatchRoom) => {
    await firstState(room);
    const map = scene?.map ?? (await loadMap(room));
    return () => {
      const drawing = new Scene({ map, rules: JSON.parse(room.state.rules), previous: scene });
      const receive = (): void => drawing.receive(room.state, undefined, options.now());
      room.onStateChange(receive);
      receive();
      [scene, sender, watch] = [drawing, everyTickSender(room), new SampleWatch(room)];
      scene.seams = setup.seams;
    };
  };
  const seat = new Seat({ ...options, prepare });
  await seat.open(first);
  return {
    tick(nowMs, tally) {
      sender.send(nowMs, pilot.controls, watch.steer(pilot, nowMs));
      watch.see(scene.frame(nowMs), nowMs, seat.pingMs, tally);
      return 1;
    },
    leave: () => seat.leave(),
    closeReason: () => seat.closeReason,
  };
}

/** Decodes and draws everything. */
export function sampleDriver(first: MatchRoom, options: DriverOptions, pilot: Pilot, setup: Setup): Promise<Driver> {
  return (setup.input === "stamped" ? sessionDriver : plainDriver)(first, options, pilot, setup);
}

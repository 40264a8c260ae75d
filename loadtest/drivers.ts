import { type Client, Protocol, type Room } from "@colyseus/sdk";
import type { Frame } from "../client/net/frame.ts";
import { Session } from "../client/net/session.ts";
import type { SentInput } from "../shared/protocol/input.ts";
import { recordX, recordY } from "../shared/protocol/motion.ts";
import type { MatchState } from "../shared/protocol/state.ts";
import { areEnemies } from "../shared/sim/player.ts";
import { Space } from "../shared/space/space.ts";
import type { Link } from "./link.ts";
import { MotionWatch } from "./motion-watch.ts";
import type { Bearings, Pilot } from "./pilot.ts";
import type { Tally } from "./tally.ts";

export type MatchRoom = Room<unknown, MatchState>;

/** Plays a seat. */
export interface Driver {
  /** Sends one tick's input. */
  tick(nowMs: number, tally: Tally): void;
  leave(): Promise<unknown>;
}

/** Inputs are sent as differences, so this is what the SDK sends for one that has not changed. */
const SAME_INPUT = Uint8Array.of(Protocol.ROOM_INPUT_RELIABLE);
/** With no patch for this long, the wait so far counts against the tick rate. */
const STALL_MS = 500;

/** Sends what a player sends, and neither predicts nor draws. It reads its position only if the link decodes. */
export function lightDriver(room: MatchRoom, link: Link, pilot: Pilot): Driver {
  const input = room.input<SentInput>();
  let space: Space | undefined;
  const look = (): Bearings | undefined => {
    const record = link.decodes ? room.state.players.get(room.sessionId) : undefined;
    if (!record) return undefined;
    const { map, tick } = room.state;
    space ??= new Space(map);
    return { space, self: { x: recordX(space, record, tick), y: recordY(space, record, tick) } };
  };
  return {
    tick() {
      if (!pilot.step(look)) return link.send(SAME_INPUT);
      Object.assign(input.data, pilot.controls);
      input.send();
    },
    leave: () => room.leave(),
  };
}

/** Runs the page's own session: it decodes, predicts, interpolates, and has each frame checked. */
export async function sampleDriver(
  client: Client,
  room: MatchRoom,
  link: Link,
  pilot: Pilot,
  seams: boolean,
): Promise<Driver> {
  const session = await Session.open(client, room, () => performance.now());
  const { space } = session.scene.map;
  const watch = new MotionWatch(space);
  let frame: Frame | undefined;
  let countedTick = session.state.tick;
  let countedAtMs = link.lastPatchAtMs;
  session.scene.seams = seams;
  // A drop is a finding, and taking the seat up again would hide it.
  session.onStatus = (status) => status === "reconnecting" && void session.leave();
  const look = (): Bearings | undefined => {
    const self = frame?.self;
    if (!self) return undefined;
    const enemies = frame?.players.filter((player) => player.alive && areEnemies(self, player)) ?? [];
    return { space, self, enemy: enemies.sort((a, b) => space.distance(self, a) - space.distance(self, b))[0] };
  };
  const controls = (): Pilot["controls"] => {
    pilot.step(look);
    return pilot.controls;
  };
  return {
    tick(nowMs, tally) {
      frame = session.frame(nowMs, controls);
      watch.see(frame, nowMs, tally);
      tally.frames++;
      tally.drawn += frame.players.length;
      const untilMs = Math.max(link.lastPatchAtMs, nowMs - STALL_MS);
      tally.ticks += session.state.tick - countedTick;
      tally.ticksMs += untilMs - countedAtMs;
      countedTick = session.state.tick;
      countedAtMs = untilMs;
    },
    leave: () => session.leave(),
  };
}

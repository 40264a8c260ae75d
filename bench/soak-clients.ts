// The soak's traffic: players who come and go, and sockets that send nothing but malformed frames.
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { Protocol } from "@colyseus/sdk";
import { WebSocket } from "ws";
import { connect } from "../client/index.ts";
import { CloseReason } from "../shared/protocol/close-codes.ts";
import type { Random } from "../shared/sequence/random.ts";

export interface Tally {
  visits: number;
  reconnections: number;
  /** Why sessions closed that had not asked to. */
  lostSeats: string[];
  /** By room, the rounds that a player saw finish. */
  finished: Map<string, Set<number>>;
  /** Those that a node answered with a refusal, or by closing the socket. */
  malformedFrames: number;
}

const FRAME_MS = 66;
/** Just under what the socket's guard lets through at once. */
const FRAMES_PER_SOCKET = 200;
const ANSWER_MS = 3000;
const BUILT_IN_MESSAGES = ["start", "pause", "rematch", "watch", "__proto__", ""];

/** One player, who joins one room after another until `untilMs`. */
export async function churn(url: string, modes: string[], random: Random, untilMs: number, tally: Tally) {
  while (performance.now() < untilMs) {
    const session = await connect(url, { mode: random.pick(modes) }).catch(() => undefined);
    await sleep(random.between(50, 500));
    if (!session) continue;
    tally.visits++;
    session.onStatus = (status) => {
      if (status === "connected") tally.reconnections++;
    };
    const leavesAtMs = Math.min(untilMs, performance.now() + random.between(3000, 45_000));
    const controls = { moveX: 0, moveY: 0, aim: 0, fire: false };
    // It sees a reconnection through, which the session gives up on by itself after 30 s.
    while (session.status === "reconnecting" || (session.status === "connected" && performance.now() < leavesAtMs)) {
      if (random.next() < 0.2) {
        const [moveX, moveY, aim] = [random.between(-1, 1), random.between(-1, 1), random.between(-3, 3)];
        Object.assign(controls, { moveX, moveY, aim, fire: random.next() < 0.5 });
      }
      session.frame(performance.now(), controls);
      const { phase, round } = session.state;
      if (phase === "finished") {
        tally.finished.set(session.roomId, (tally.finished.get(session.roomId) ?? new Set<number>()).add(round));
      }
      await sleep(FRAME_MS);
    }
    if (session.closeReason) tally.lostSeats.push(session.closeReason);
    await session.leave();
  }
}

const noise = (random: Random, length: number): number[] => Array.from({ length }, () => random.below(256));

/** A message of the protocol's, or of no one's, with noise for its payload. */
function malformedMessage(random: Random): Buffer {
  const type = Buffer.from(random.pick(BUILT_IN_MESSAGES));
  return Buffer.of(Protocol.ROOM_DATA, 0xa0 + type.length, ...type, 0xc1, ...noise(random, random.below(40)));
}

/** Takes a seat, and sends frames that are refused one by one, and last one that costs the seat. */
async function vandalise(url: string, mode: string, random: Random, tally: Tally): Promise<void> {
  const signal = AbortSignal.timeout(ANSWER_MS);
  const request = { method: "POST", headers: { "content-type": "application/json" }, body: JSON.stringify({ mode }) };
  const answer = await fetch(`${url}/matchmake/joinOrCreate/match`, { ...request, signal });
  const seat = (await answer.json()) as Record<string, string>;
  if (!answer.ok) return;
  const socket = new WebSocket(
    `ws://${seat.publicAddress}/${seat.processId}/${seat.roomId}?sessionId=${seat.sessionId}`,
  );
  socket.on("error", () => {});
  try {
    await once(socket, "message", { signal });
    socket.on("message", (frame: Buffer) => {
      if (frame[0] === Protocol.ERROR) tally.malformedFrames++;
    });
    socket.send(Buffer.of(Protocol.JOIN_ROOM));
    for (let sent = 0; sent < FRAMES_PER_SOCKET; sent++) socket.send(malformedMessage(random));
    // No frame of the protocol begins with a code this low.
    socket.send(Buffer.of(random.below(8), ...noise(random, random.below(300))));
    const [code] = await once(socket, "close", { signal });
    if (code === CloseReason["bad-message"]) tally.malformedFrames++;
  } finally {
    socket.terminate();
  }
}

/** Keeps the tally of malformed frames up with `due`, until `untilMs`. */
export async function flood(
  url: string,
  modes: string[],
  random: Random,
  untilMs: number,
  tally: Tally,
  due: () => number,
) {
  while (performance.now() < untilMs) {
    if (tally.malformedFrames < due()) await vandalise(url, random.pick(modes), random, tally).catch(() => {});
    await sleep(20);
  }
}

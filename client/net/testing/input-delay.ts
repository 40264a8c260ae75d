import { createMap, roam, World } from "../../../shared/index.ts";
import { Random } from "../../../shared/sequence/random.ts";
import { SimulatedRoom } from "./simulated-room.ts";

export const map = createMap({ x: -150, y: 70, width: 900, height: 700, edgeX: "wrap", edgeY: "wrap" });
const FRAME_MS = 1000 / 60;
const WARM_MS = 3000;

/**
 * The time from each turn of the local player to the frame in which another sees it, less the round trip. A twin on the
 * server takes the local player's inputs, so that the one client is both players. The turn counts as seen once the twin
 * is drawn with the whole of its first new step made.
 */
export function addedDelays({ seconds = 60, asFunction = false, ...link }) {
  const world = new World({ map, mode: roam });
  const twin = world.addPlayer({ id: "twin", name: "Twin" });
  const room = new SimulatedRoom(world, { drive: (_, mine) => new Map([["twin", mine]]), ...link });
  const random = new Random(3);
  const delays = [];
  const controls = { moveX: 1, moveY: 0 };
  let turn;
  let turnsAtMs = WARM_MS;
  while (room.nowMs < seconds * 1000) {
    const frameMs = FRAME_MS * random.between(0.97, 1.03);
    if (!turn && room.nowMs + frameMs >= turnsAtMs) {
      controls.moveY = controls.moveY ? 0 : 1;
      controls.moveX = 1 - controls.moveY;
      turn = { atMs: room.nowMs + frameMs, axis: controls.moveY ? "y" : "x" };
      turn.from = twin[turn.axis];
    }
    const drawn = room.frame(asFunction ? () => controls : controls, frameMs).players.find(({ id }) => id === "twin");
    if (!turn || map.space.offset({ ...drawn, [turn.axis]: turn.from }, drawn)[turn.axis] < 8) continue;
    delays.push(room.nowMs - turn.atMs - link.roundTripMs);
    turn = undefined;
    turnsAtMs = room.nowMs + random.between(200, 400);
  }
  return delays;
}

/** A pilot that turns about three times a second, at full speed. */
export function pilot(random) {
  let move = { moveX: 1, moveY: 0 };
  return () => {
    if (random.below(10) > 0) return move;
    const angle = random.between(0, 2 * Math.PI);
    move = { moveX: Math.cos(angle), moveY: Math.sin(angle) };
    return move;
  };
}

/** The longest drawn steps, as shares of the true one, and each correction. `meanwhile(room)` is called for each frame. */
export function drawnSteps({ seconds = 60, others = 6, frameMs = FRAME_MS, meanwhile = (_room) => {}, ...link }) {
  const world = new World({ map, mode: roam });
  const random = new Random(7);
  const pilots = Array.from({ length: others }, (_, n) => [
    world.addPlayer({ id: `p${n}`, name: "P" }).id,
    pilot(random),
  ]);
  const room = new SimulatedRoom(world, { drive: () => new Map(pilots.map(([id, fly]) => [id, fly()])), ...link });
  const controls = pilot(random);
  const seen = { remote: 0, own: 0, corrections: [], room };
  const last = new Map();
  room.scene.onCorrection = ({ distance }) => room.nowMs > WARM_MS && seen.corrections.push(distance);
  while (room.nowMs < seconds * 1000) {
    meanwhile(room);
    for (const player of room.frame(controls, frameMs).players) {
      const step = map.space.distance(last.get(player.id) ?? player, player) / ((240 * frameMs) / 1000);
      const whose = player.local ? "own" : "remote";
      if (room.nowMs > WARM_MS) seen[whose] = Math.max(seen[whose], step);
      last.set(player.id, player);
    }
  }
  return seen;
}

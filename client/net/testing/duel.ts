import { arena, createMap, World } from "../../../shared/index.ts";
import { Random } from "../../../shared/sequence/random.ts";
import { TICK_MS } from "../../../shared/sim/constants.ts";
import { SimulatedRoom } from "./simulated-room.ts";

export const map = createMap({ x: -700, y: 300, width: 2000, height: 1600, edgeX: "wrap", edgeY: "wrap" });
export const PLACES = {
  "mid-map": { x: 300, y: 1100 },
  "the left and right edges": { x: -700, y: 1100 },
  "the top and bottom edges": { x: 300, y: 300 },
  "the corner": { x: -700, y: 300 },
};
const FRAME_MS = 1000 / 60;
export const CLOSE_RANGE = 150;

/**
 * A target circles the shooter at full speed, so that it always crosses the line of fire squarely, which is the worst
 * case. It turns back now and then. The shooter points at it as it was last drawn, with no lead.
 */
export function duel({ place, range = CLOSE_RANGE, seconds = 40, rewindMs = 450, dodges = false, ...link }) {
  const tally = { shots: 0, hits: 0, acrossSeam: 0, longestRewind: 0 };
  const mode = { name: "range", weapon: arena.weapon, hit: () => tally.hits++ };
  const world = new World({ map, mode, maxRewindTicks: rewindMs / TICK_MS });
  const target = world.addPlayer({ id: "target", name: "Target" });
  const random = new Random(5);
  let side = 1;
  const drive = () => {
    if (random.below(60) === 0) side = -side;
    const { x, y } = map.space.offset(room.me, target);
    const heading = Math.atan2(y, x) + side * (Math.PI / 2 + (Math.hypot(x, y) - range) / range);
    return new Map([["target", { moveX: Math.cos(heading), moveY: Math.sin(heading) }]]);
  };
  const room = new SimulatedRoom(world, { drive, ...link });
  world.spawn(room.me, { x: place.x + 10, y: place.y + 10 });
  world.spawn(target, { x: place.x + 10 + range, y: place.y + 10 });

  let controls = {};
  let lastShot = null;
  while (room.nowMs < (seconds + 1) * 1000) {
    const { self, players } = room.frame(controls, FRAME_MS * random.between(0.8, 1.2));
    const drawn = players.find(({ id }) => id === "target");
    if (!self || !drawn) continue;
    const { x, y } = map.space.offset(self, drawn);
    const moveY = dodges ? Math.sign(Math.sin(room.nowMs / 130)) : 0;
    controls = { moveY, aim: Math.atan2(y, x), fire: room.nowMs > 2000 && room.nowMs < seconds * 1000 };
    if (room.me.lastShot === lastShot) continue;
    lastShot = room.me.lastShot;
    tally.shots++;
    tally.longestRewind = Math.max(tally.longestRewind, lastShot.rewind);
    if (Math.hypot(target.x - lastShot.x, target.y - lastShot.y) > 2 * range) tally.acrossSeam++;
  }
  return { ...tally, rate: tally.hits / tally.shots };
}

// A worker process: runs its share of the bots, and answers each request for a reading with what they measured.
import { performance } from "node:perf_hooks";
import { TICK_MS } from "../shared/sim/constants.ts";
import { Bot } from "./bot.ts";
import type { Order, Reading } from "./fleet.ts";
import { emptyTally } from "./tally.ts";

/** Players do not all send at one instant, so the bots take turns over this many parts of each tick. */
const SLOTS = 8;
const SLOT_MS = TICK_MS / SLOTS;
/** After a longer delay the missed inputs are not sent, as on the page. */
const MAX_CATCH_UP_MS = 8 * TICK_MS;

const meter = { tally: emptyTally() };
const slots: Bot[][] = Array.from({ length: SLOTS }, () => []);
/** For each bot of each slot, the ticks until its next turn. Most pass most ticks without being touched. */
const rests: number[][] = slots.map(() => []);
let botCount = 0;
let slot = 0;
let dueMs = performance.now();
let countedAtMs = dueMs;
let behindMs = 0;
let loopAtReading = performance.eventLoopUtilization();

function countTimeBehind(nowMs: number): void {
  behindMs += Math.max(0, nowMs - Math.max(dueMs + TICK_MS, countedAtMs));
  countedAtMs = nowMs;
}

function runDueSlots(): void {
  const nowMs = performance.now();
  countTimeBehind(nowMs);
  dueMs = Math.max(dueMs, nowMs - MAX_CATCH_UP_MS);
  // At most a tick's worth at once, so that sockets are still read when it cannot keep up.
  for (let ran = 0; ran < SLOTS && dueMs <= nowMs; ran++, dueMs += SLOT_MS) {
    const [bots, ticksLeft] = [slots[slot % SLOTS], rests[slot++ % SLOTS]];
    for (let at = 0; at < bots.length; at++) {
      if (--ticksLeft[at] === 0) ticksLeft[at] = bots[at].tick(performance.now());
    }
  }
  setTimeout(runDueSlots, Math.max(1, Math.ceil(dueMs - performance.now())));
}

function read(): Reading {
  const { tally } = meter;
  countTimeBehind(performance.now());
  const loop = performance.eventLoopUtilization();
  const { active, idle } = performance.eventLoopUtilization(loop, loopAtReading);
  tally.workers.set(process.pid, { elapsedMs: active + idle, busyMs: active, behindMs });
  meter.tally = emptyTally();
  loopAtReading = loop;
  behindMs = 0;
  const bots = slots.flat();
  const playing = bots.filter((bot) => bot.status === "playing");
  return {
    tally,
    playing: playing.length,
    out: bots.filter((bot) => bot.status === "out").length,
    unanswered: bots.filter((bot) => bot.status === "joining" && !bot.hasPlayed).length,
    reconnecting: bots.filter((bot) => bot.status === "reconnecting").length,
    rooms: new Set(playing.map((bot) => bot.roomId)),
  };
}

async function stop(): Promise<void> {
  await Promise.all(slots.flat().map((bot) => bot.stop()));
  process.exit(0);
}

process.on("message", (order: Order) => {
  if (order === "read") return process.send?.(read());
  rests[botCount % SLOTS].push(1);
  slots[botCount++ % SLOTS].push(new Bot(order.setup, order.part, meter));
});
process.on("disconnect", stop);
// Ctrl-C, or a supervisor's SIGTERM, reaches the whole process group, and the last reading is still wanted.
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => {});
runDueSlots();
process.send?.(read());

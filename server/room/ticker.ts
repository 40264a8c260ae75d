import { TICK_MS, TICKS_PER_PATCH } from "../../shared/sim/constants.ts";

const PATCH_MS = TICK_MS * TICKS_PER_PATCH;
/** Its multiples fall evenly round a circle, however many are taken. */
const GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2;
/** A longer backlog is dropped: running it would only fast-forward the match past its players. */
const MAX_BACKLOG_MS = 250;

/**
 * Calls `tick` 30 times a second, each at its own deadline. Colyseus's `setFixedTimestep` polls on a 33 ms interval,
 * so its ticks wander across a whole period and now and then come 66 ms apart.
 * The `serial`th ticker takes its own phase within the patch period, so that rooms do not tick in bunches.
 */
export function startTicker(serial: number, tick: (lateMs: number, skippedTicks: number) => void): () => void {
  const phaseMs = ((serial * GOLDEN_RATIO) % 1) * PATCH_MS;
  let dueMs = Math.ceil((performance.now() - phaseMs) / PATCH_MS) * PATCH_MS + phaseMs;
  let timer: NodeJS.Timeout;
  let stopped = false;

  // Even an overdue tick waits for a timer, so that sockets are read between the ticks of a backlog.
  const wait = (): void => {
    timer = setTimeout(run, Math.max(1, Math.round(dueMs - performance.now())));
  };
  const run = (): void => {
    const lateMs = performance.now() - dueMs;
    const skippedTicks = lateMs > MAX_BACKLOG_MS ? Math.floor(lateMs / PATCH_MS) * TICKS_PER_PATCH : 0;
    dueMs += (skippedTicks + 1) * TICK_MS;
    tick(lateMs, skippedTicks);
    if (!stopped) wait();
  };
  wait();
  return () => {
    stopped = true;
    clearTimeout(timer);
  };
}

import { EntryReader } from "../../shared/replay/entries.ts";
import { type ReplayEntry, stepHash } from "../../shared/replay/format.ts";
import type { Match } from "../../shared/sim/match.ts";
import type { ResumeFailure } from "../metrics.ts";

/** The longest that catching up holds back a tick of the node's other rooms. */
const SLICE_MS = 4;

export class ResumeError extends Error {
  readonly reason: ResumeFailure;

  constructor(reason: ResumeFailure, message: string) {
    super(message);
    this.reason = reason;
  }
}

/** Plays a journal's entries into a match that has only just begun. It yields after each. */
export function* rerun(match: Match, chunks: readonly string[], afterStep?: () => void): Generator<void> {
  const { world } = match;
  const reader = new EntryReader(world.mode.buttons, match.rerun);
  for (const chunk of chunks) {
    for (const entry of JSON.parse(`[${chunk}]`) as ReplayEntry[]) {
      reader.apply(entry);
      if (entry[0] === "step") {
        if (stepHash(world) !== entry[1]) {
          const advice = "its rules have changed without a new version, or they use a clock or Math.random";
          throw new ResumeError("hash", `mode ${world.mode.name} plays tick ${world.tick} differently: ${advice}`);
        }
        afterStep?.();
      }
      yield;
    }
  }
}

let lastTurn: Promise<unknown> = Promise.resolve();

/** One turn of the event loop for each caller, so that timers and sockets are served between any two slices. */
function nextTurn(): Promise<unknown> {
  lastTurn = lastTurn.then(() => new Promise(setImmediate));
  return lastTurn;
}

/** Runs `work` to its end a slice at a time, each slice inside `run`. It stops early, with false, once not `wanted`. */
export async function inSlices(
  work: Iterator<void>,
  wanted: () => boolean,
  run: (slice: () => boolean) => boolean = (slice) => slice(),
): Promise<boolean> {
  const slice = (): boolean => {
    const untilMs = performance.now() + SLICE_MS;
    while (!work.next().done) if (performance.now() >= untilMs) return false;
    return true;
  };
  do {
    await nextTurn();
    if (!wanted()) return false;
  } while (!run(slice));
  return true;
}

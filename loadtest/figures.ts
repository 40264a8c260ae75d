import { type Percentiles, percentiles } from "./histogram.ts";
import type { Tally } from "./tally.ts";

/** docs/loadtest.md describes each. */
export interface Figures {
  joined: number;
  failed: number;
  dropped: number;
  reconnected: number;
  teleports: number;
  seamCrossings: number;
  ticksPerSecond: number;
  bytesPerClientPerSecond: number;
  inputsPerClientPerSecond: number;
  playersInView: number;
  joinMs: Percentiles | null;
  ackMs: Percentiles | null;
  patchGapMs: Percentiles | null;
  reconnectMs: Percentiles | null;
  addedDelayMs: Percentiles | null;
  generatorSaturated: boolean;
  /** Shares of the time, from 0 to 1, for the worst worker. */
  generatorBusy: number;
  generatorBehind: number;
}

/** A worker busier than this, or behind for longer, delays the very messages that it times. */
const MAX_BUSY = 0.9;
const MAX_BEHIND = 0.05;
/** One hiccup in a short test is not an overload. */
const FORGIVEN_MS = 250;

const ratio = (part: number, whole: number, digits: number): number =>
  whole > 0 ? Number((part / whole).toFixed(digits)) : 0;

/** Events are counted over `whole`; rates and times are taken from `steady`, the part of it at full strength. */
export function figuresOf(whole: Tally, steady: Tally = whole): Figures {
  const workers = [...steady.workers.values()];
  const generatorBusy = Math.max(0, ...workers.map((time) => ratio(time.busyMs, time.elapsedMs, 3)));
  const generatorBehind = Math.max(0, ...workers.map((time) => ratio(time.behindMs, time.elapsedMs, 3)));
  const { joined, failed, dropped, reconnected, teleports, seamCrossings } = whole;
  return {
    joined,
    failed,
    dropped,
    reconnected,
    teleports,
    seamCrossings,
    ticksPerSecond: ratio(steady.ticks * 1000, steady.ticksMs, 2),
    bytesPerClientPerSecond: ratio(steady.bytes * 1000, steady.connectedMs, 0),
    inputsPerClientPerSecond: ratio(steady.inputs * 1000, steady.connectedMs, 1),
    playersInView: ratio(steady.drawn, steady.frames, 1),
    joinMs: percentiles(whole.joinMs),
    ackMs: percentiles(steady.ackMs),
    patchGapMs: percentiles(steady.patchGapMs),
    reconnectMs: percentiles(whole.reconnectMs),
    addedDelayMs: percentiles(steady.addedDelayMs),
    generatorSaturated: workers.some(
      ({ elapsedMs, busyMs, behindMs }) =>
        busyMs > Math.max(MAX_BUSY * elapsedMs, FORGIVEN_MS) ||
        behindMs > Math.max(MAX_BEHIND * elapsedMs, FORGIVEN_MS),
    ),
    generatorBusy,
    generatorBehind,
  };
}

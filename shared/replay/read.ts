import { Gunzip, strToU8 } from "fflate";
import type { GameMap } from "../map/game-map.ts";
import { unpackMap } from "../map/pack.ts";
import {
  type Outcome,
  REPLAY_FORMAT,
  REPLAY_VERSION,
  type ReplayEntry,
  type ReplayHeader,
  replayHeader,
} from "./format.ts";

export interface Replay {
  header: ReplayHeader;
  map: GameMap;
  entries: ReplayEntry[];
  /** Null when the file was cut short. */
  outcome: Outcome | null;
}

/** Over an hour of 500 players. */
const MAX_INFLATED_BYTES = 2 ** 29;
/** Small slices keep what a damaged stretch costs, and what one slice can inflate to, small. */
const SLICE_BYTES = 1024;

/** The whole lines of a gzip stream, up to its end or the place where it breaks off. */
function* linesOf(bytes: Uint8Array): Generator<string> {
  const decoder = new TextDecoder();
  let pending = "";
  let fresh = "";
  let inflated = 0;
  const gunzip = new Gunzip((chunk) => {
    inflated += chunk.length;
    fresh += decoder.decode(chunk, { stream: true });
  });
  for (let at = 0; at < bytes.length; at += SLICE_BYTES) {
    try {
      gunzip.push(bytes.subarray(at, at + SLICE_BYTES));
    } catch {
      return;
    }
    if (inflated > MAX_INFLATED_BYTES)
      throw new Error(`the replay is over ${MAX_INFLATED_BYTES / 2 ** 20} MiB once decompressed`);
    const [first, ...rest] = fresh.split("\n");
    fresh = "";
    pending += first;
    for (const part of rest) {
      yield pending;
      pending = part;
    }
  }
}

function parse(line: string | undefined): unknown {
  try {
    return JSON.parse(line ?? "");
  } catch {
    return undefined;
  }
}

const isObject = (value: unknown): value is Record<string, unknown> => typeof value === "object" && value !== null;

function isEntry(entry: unknown): entry is ReplayEntry {
  if (!Array.isArray(entry)) return false;
  const [type, first, second] = entry;
  if (type === "step") return typeof first === "number" && Array.isArray(second);
  if (type === "show") return typeof first === "number" && isObject(second);
  if (type === "join" || type === "message") return typeof first === "string" && typeof second === "string";
  if (type === "end") return isObject(first) && Array.isArray(first.scores) && Array.isArray(first.teamScores);
  return type === "leave" || type === "pause";
}

function readHeader(line: string | undefined): ReplayHeader {
  const given = parse(line);
  if (!isObject(given) || given.format !== REPLAY_FORMAT) {
    throw new Error("this is not a wrapworld replay, or it was cut off before its header ended");
  }
  if (typeof given.version === "number" && given.version > REPLAY_VERSION) {
    throw new Error(
      `the replay has format version ${given.version}, and this wrapworld reads up to ${REPLAY_VERSION}: upgrade wrapworld`,
    );
  }
  const header = replayHeader.safeParse(given);
  if (!header.success) throw new Error(`the replay's header has a bad "${header.error.issues[0].path.join(".")}"`);
  return header.data;
}

/** Reads a replay file. One that was cut short gives everything before the cut. */
export function readReplay(bytes: Uint8Array): Replay {
  const lines = linesOf(bytes);
  const header = readHeader(lines.next().value);
  const replay: Replay = { header, map: unpackMap(strToU8(atob(header.map), true)), entries: [], outcome: null };
  for (const line of lines) {
    const entry = parse(line);
    // A line that is no JSON is where the file was cut or damaged. One that is was written so, and must not pass for a cut.
    if (entry === undefined) break;
    if (!isEntry(entry)) {
      const place = `entry ${replay.entries.length + 1} of the replay`;
      throw new Error(`${place} is none that format version ${header.version} has: the file was changed or damaged`);
    }
    if (entry[0] === "end") return { ...replay, outcome: entry[1] };
    replay.entries.push(entry);
  }
  return replay;
}

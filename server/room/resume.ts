import { matchMaker } from "@colyseus/core";
import { ROOM_NAME } from "../../shared/protocol/room.ts";
import type { Journal } from "../cluster/journal.ts";
import type { ClaimedJournal } from "../cluster/journal-store.ts";
import { JOURNAL_VERSION, mapFingerprint } from "../cluster/placement.ts";
import type { Host } from "../host.ts";
import { inSlices, ResumeError } from "./catch-up.ts";
import { Game } from "./game.ts";
import type { RoomRequest } from "./room.ts";
import type { Head, SavedRoom } from "./saved-room.ts";

/** For a room that brings its nodes down from outside its own code, as by a timer that its mode has set. */
const MAX_FAILED_TRIALS = 3;

function readHead(journal: Journal): Head {
  let head: Head;
  try {
    head = JSON.parse(journal.storedHead);
  } catch {
    throw new ResumeError("journal", "its journal is damaged");
  }
  if (head.version === JOURNAL_VERSION) return head;
  throw new ResumeError("journal", `its journal has version ${head.version}, and this node reads ${JOURNAL_VERSION}`);
}

function checkFit(host: Host, room: SavedRoom): void {
  const { mode: modeName, map: mapName } = room.options;
  const mode = host.modes.get(modeName);
  const map = host.maps.get(mapName);
  if (!mode || (mode.version ?? 1) !== room.modeVersion) {
    const offered = mode ? `version ${mode.version ?? 1}` : "no such mode";
    throw new ResumeError(
      "mode",
      `it needs version ${room.modeVersion} of mode ${modeName}, and this node has ${offered}`,
    );
  }
  if (!map || mapFingerprint(map) !== room.mapFingerprint) {
    throw new ResumeError(
      "map",
      `it needs map ${mapName}, and this node has ${map ? "a different one" : "no such map"}`,
    );
  }
  if (room.overflowed && room.match.start) throw new ResumeError("journal", "its match was too long for its journal");
}

async function bringBack(host: Host, journal: Journal, head: Head, room: SavedRoom): Promise<void> {
  const startedAtMs = performance.now();
  const game = new Game(host, journal.roomId, room.options, journal, head);
  // The next node must know of this trial, however it ends.
  await journal.commit();
  const wanted = (): boolean => !journal.isClosed;
  if (!(await inSlices(game.catchUp(), wanted, (slice) => journal.runOnTrial(slice)))) return;
  if (room.members.length === 0) return void game.close();
  const request: RoomRequest = { ...room.options, node: matchMaker.processId, resumed: { game, people: room } };
  await matchMaker.createRoom(ROOM_NAME, request);
  const seconds = (performance.now() - startedAtMs) / 1000;
  host.metrics.resumeSeconds.observe(seconds);
  game.log.info({ tick: game.match.world.tick, seconds: Number(seconds.toFixed(3)) }, "room resumed");
}

/** Takes up a room whose journal this node has claimed, or ends it. Either way, its results are reported. */
export async function resumeRoom(
  host: Host,
  journal: Journal,
  { stoppedInside, expired }: ClaimedJournal,
): Promise<void> {
  let head: Head | undefined;
  let failed = false;
  try {
    head = readHead(journal);
    if (head.room && !expired) {
      checkFit(host, head.room);
      if (stoppedInside) throw new ResumeError("poison", "the last node that took it over stopped inside its code");
      if (head.failedTrials > MAX_FAILED_TRIALS) {
        throw new ResumeError("poison", `${head.failedTrials} nodes in a row stopped just after taking it over`);
      }
      return await bringBack(host, journal, head, head.room);
    }
  } catch (err) {
    // Colyseus makes no room on a node that has begun to close. Another can.
    if (journal.isClosed || matchMaker.state === matchMaker.MatchMakerState.SHUTTING_DOWN) return;
    failed = true;
    const known = err instanceof ResumeError;
    const reason = known ? err.reason : "mode";
    host.metrics.resumeFailed(reason);
    const cause = known ? { cause: err.message } : { err };
    host.log.error({ roomId: journal.roomId, reason, ...cause }, "the room could not be resumed, and has ended");
  }
  const reports = Promise.all(head?.results.map((result) => host.results.report(result)) ?? []);
  // Players who wait to hear why must not wait for the host's site too.
  if (failed) await journal.remove(true);
  else void reports.then(() => journal.remove());
}

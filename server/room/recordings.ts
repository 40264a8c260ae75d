import { setTimeout as sleep } from "node:timers/promises";
import type { Logger } from "pino";
import { Mirror } from "../../shared/mirror/mirror.ts";
import { EntryWriter } from "../../shared/replay/entries.ts";
import { TICKS_PER_PATCH } from "../../shared/sim/constants.ts";
import { Match, type MatchOptions, type MatchRecorder, type SavedMatch } from "../../shared/sim/match.ts";
import type { World } from "../../shared/sim/world.ts";
import type { Journal } from "../cluster/journal.ts";
import type { Host } from "../host.ts";
import { ReplayFolder } from "../replays/folder.ts";
import type { Recording, RecordedRoom as ReplayTerms } from "../replays/store.ts";
import { type MatchResult, resultOf } from "../results/result.ts";
import { inSlices, rerun } from "./catch-up.ts";
import type { SavedRecording } from "./saved-room.ts";

/** How long a result waits for a disk that is slow to close the replay. */
const DISK_WAIT_MS = 5000;

type Listener = Omit<MatchRecorder, "ended">;

export interface RecordedRoom {
  host: Host;
  roomId: string;
  log: Logger;
  journal: Journal | undefined;
  /** Without `record`. */
  matchOptions: MatchOptions;
  mirror(): Mirror;
  userIdOf(playerId: string): string | undefined;
}

function recorderOf(listener: Listener | undefined, ended: () => void): MatchRecorder {
  return {
    joined: (entrant) => listener?.joined(entrant),
    left: (id) => listener?.left(id),
    paused: (paused) => listener?.paused(paused),
    messaged: (id, type, data) => listener?.messaged(id, type, data),
    stepped: () => listener?.stepped(),
    ended,
  };
}

/**
 * What a room's matches leave behind: the journal's entries, a replay and a result. Neither of the last two is made
 * public before the match's end is in the journal, so a node that takes over can only arrive at the same ones.
 */
export class Recordings {
  /** Of the match under way, or else the last. */
  current: SavedRecording | undefined;
  /** Those that the host has not yet taken. */
  readonly results = new Set<MatchResult>();
  readonly #room: RecordedRoom;
  readonly #replays = new Set<Recording>();
  readonly #storing = new Set<Promise<unknown>>();
  readonly #reporting = new Set<Promise<unknown>>();
  /** A match that was taken over, until it is caught up with. */
  #catchingUp: { start: SavedMatch["start"]; entries: EntryWriter } | undefined;
  #abandoned = false;

  constructor(room: RecordedRoom, taken?: { results: MatchResult[]; recording?: SavedRecording }) {
    this.#room = room;
    this.current = taken?.recording;
    for (const result of taken?.results ?? []) this.results.add(result);
  }

  /** Begins to record a new match. */
  begin(world: World): MatchRecorder {
    const { journal, mirror } = this.#room;
    const now = new Date();
    const id = ReplayFolder.newId(world.mode.name, now);
    const recording = { id, startedAt: now.toISOString(), finished: false, stored: false };
    this.current = recording;
    journal?.restart();
    // The journal takes the replay's entries where there is one, which saves hashing and encoding each tick twice.
    const onEntry = journal && ((json: string): void => journal.append(json));
    const replay = this.#openReplay(world, mirror(), recording, { replaces: false, onEntry });
    const listener = replay?.recorder ?? (onEntry && new EntryWriter(world, (entry) => onEntry(JSON.stringify(entry))));
    return recorderOf(listener, () => {
      replay?.recorder.ended();
      const stored = replay && Promise.race([replay.stored, sleep(DISK_WAIT_MS, true, { ref: false })]);
      this.#ended(world, recording, stored ?? Promise.resolve(false));
    });
  }

  /** Goes on with the match that another node began. Its entries are in the journal already, until `caughtUp`. */
  takeOver(world: World): MatchRecorder {
    const journal = this.#room.journal as Journal;
    const recording = this.current as SavedRecording;
    const start = { seed: world.seed, tick: world.tick };
    const entries = new EntryWriter(world, (entry) => {
      if (!this.#catchingUp) journal.append(JSON.stringify(entry));
    });
    this.#catchingUp = { start, entries };
    const recorder = recorderOf(entries, () => {
      if (!this.#catchingUp) this.#ended(world, recording, this.#rewriteReplay(start, recording));
    });
    return { ...recorder, stepped: () => this.#catchingUp || entries.stepped() };
  }

  /** Does what the last node left undone. */
  caughtUp(): void {
    const { current } = this;
    const { start, entries } = this.#catchingUp ?? {};
    // The writer notes each input as a change from the one before, so it needs to see only the last step.
    entries?.stepped();
    this.#catchingUp = undefined;
    const unstored = start && current?.finished && !current.stored;
    const storing = unstored ? this.#store(current, this.#rewriteReplay(start, current)) : Promise.resolve();
    for (const result of this.results) this.#report(result, storing);
  }

  /** Writes nothing more, since the room is another node's. */
  abandon(): void {
    this.#abandoned = true;
    for (const replay of this.#replays) replay.abandon();
  }

  /** Resolves once the replays of the matches that have ended are written. */
  async stored(): Promise<void> {
    await Promise.all(this.#storing);
  }

  /** Resolves once the host has taken their results. */
  async reported(): Promise<void> {
    await Promise.all(this.#reporting);
  }

  #ended(world: World, recording: SavedRecording, stored: Promise<boolean>): void {
    const { roomId, userIdOf } = this.#room;
    const storing = this.#store(recording, stored);
    if (world.phase !== "finished") return;
    recording.finished = true;
    const result = resultOf(world, { id: recording.id, roomId, replayId: recording.id, userIdOf });
    this.results.add(result);
    this.#report(result, storing);
  }

  #store(recording: SavedRecording, stored: Promise<boolean>): Promise<void> {
    return keptIn(this.#storing, async () => {
      const hasReplay = await stored;
      recording.stored = true;
      for (const result of this.results) if (!hasReplay && result.id === recording.id) result.replayId = null;
    });
  }

  #report(result: MatchResult, storing: Promise<void>): void {
    void keptIn(this.#reporting, async () => {
      await storing;
      if (!(await this.#mayPublish())) return;
      await this.#room.host.results.report(result);
      this.results.delete(result);
      void this.#room.journal?.writeSoon();
    });
  }

  readonly #mayPublish = async (): Promise<boolean> => {
    const isOurs = (await this.#room.journal?.commit()) ?? true;
    return isOurs && !this.#abandoned;
  };

  #openReplay(
    world: World,
    mirror: Mirror,
    { id, startedAt }: SavedRecording,
    manner: Pick<ReplayTerms, "replaces" | "onEntry">,
  ) {
    const { host, roomId, matchOptions } = this.#room;
    const terms = { id, startedAt, ...manner, mayPublish: this.#mayPublish };
    const replay = host.replays.record(world, { roomId, private: !matchOptions.automatic, mirror, ...terms });
    if (replay) this.#replays.add(replay);
    void replay?.stored.then(() => this.#replays.delete(replay));
    return replay;
  }

  /**
   * The replay of a match that changed nodes is made from its journal when it is over, in a world of its own. Making
   * its pictures while catching up would keep the players waiting several times as long.
   */
  async #rewriteReplay(start: SavedMatch["start"], recording: SavedRecording): Promise<boolean> {
    const { journal, matchOptions, log } = this.#room;
    if (!journal || journal.overflowed) return false;
    const chunks = [...journal.chunks];
    let mirror!: Mirror;
    let replay: Recording | undefined;
    const record = (world: World): MatchRecorder | undefined => {
      mirror = new Mirror(world);
      replay = this.#openReplay(world, mirror, recording, { replaces: true });
      return replay?.recorder;
    };
    try {
      const match = new Match({ ...matchOptions, record }, { start });
      const work = rerun(match, chunks, () => {
        if (match.world.tick % TICKS_PER_PATCH === 0) mirror.sync(match.world);
      });
      if (await inSlices(work, () => replay?.isOpen === true)) match.close();
    } catch (err) {
      log.error({ err, replay: recording.id }, "could not write the replay of a match that was taken over");
      replay?.abandon();
    }
    return replay?.stored ?? false;
  }
}

function keptIn(running: Set<Promise<unknown>>, work: () => Promise<void>): Promise<void> {
  const done: Promise<void> = work().finally(() => running.delete(done));
  running.add(done);
  return done;
}

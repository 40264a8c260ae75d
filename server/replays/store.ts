import { setTimeout as sleep } from "node:timers/promises";
import { Router } from "express";
import type { Logger } from "pino";
import type { Mirror } from "../../shared/mirror/mirror.ts";
import type { ReplayListing } from "../../shared/replay/format.ts";
import { Recorder } from "../../shared/replay/recorder.ts";
import { TICK_RATE } from "../../shared/sim/constants.ts";
import type { MatchRecorder } from "../../shared/sim/match.ts";
import type { World } from "../../shared/sim/world.ts";
import { FileSink } from "./file-sink.ts";
import { ReplayFolder } from "./folder.ts";

export interface RecordedRoom {
  roomId: string;
  private: boolean;
  mirror: Mirror;
  /** From `ReplayFolder.newId`. */
  id: string;
  startedAt: string;
  /** Whether another node began a file of this id. It is replaced once the new one is whole. */
  replaces: boolean;
  /** Asked when the file is whole. False if the room has become another node's. */
  mayPublish(): Promise<boolean>;
  onEntry?: (json: string) => void;
}

export interface Recording {
  readonly recorder: MatchRecorder;
  readonly isOpen: boolean;
  /** Whether the replay was written to its end and kept. It never rejects. */
  readonly stored: Promise<boolean>;
  /** Stops writing, with no end and no result. */
  abandon(): void;
}

const LISTED_RESULTS = 20;
const LISTING_CACHE_MS = 1000;
/** This share of the cap is kept free, and the folder is measured again each time that much has been written. */
const TRIM_SHARE = 0.02;
/** How long a closing server goes on writing replays anew. The part that the first node wrote stays. */
const REPLACING_WAIT_MS = 5000;

/** Records a server's matches, keeps them under a size cap, and serves them. */
export class ReplayStore {
  readonly #folder: ReplayFolder;
  readonly #maxBytes: number;
  readonly #log: Logger;
  readonly #writing = new Map<string, { recording: Recording; replaces: boolean }>();
  #trimming: Promise<void> = Promise.resolve();
  #bytesSinceTrim = Number.POSITIVE_INFINITY;
  #listing: { atMs: number; results: Promise<ReplayListing[]> } | undefined;

  constructor({ dataDir, replayMegabytes }: { dataDir: string; replayMegabytes: number }, log: Logger) {
    this.#folder = new ReplayFolder(dataDir);
    this.#maxBytes = replayMegabytes * 1e6;
    this.#log = log;
  }

  /** Starts a recording. It never throws: whatever goes wrong on disk costs the recording, and not the match. */
  record(world: World, room: RecordedRoom): Recording | undefined {
    if (this.#maxBytes === 0) return undefined;
    const { id, replaces } = room;
    const log = this.#log.child({ roomId: room.roomId, replay: id });
    const warn = (err: unknown): void => log.warn({ err }, "the recording failed; the match goes on");
    try {
      // While the match runs, its replay would show the players what the mode hides from them.
      if (world.mode.sees) this.#folder.withhold(id);
      let size = 0;
      let abandoned = false;
      const sink = new FileSink(this.#folder.create(id, replaces), (bytes) => {
        size += bytes;
        if (size > this.#maxBytes) sink.abandon("this one replay is larger than --replay-megabytes");
        this.#grown(bytes);
      });
      const stored = sink.done
        .then(() => this.#keep(world, sink, room, log))
        .catch((err) => {
          if (!abandoned) warn(err);
          return false;
        })
        .then(async (kept) => {
          if (replaces && !kept) await this.#folder.discardReplacement(id).catch(warn);
          if (this.#writing.get(id)?.recording === recording) this.#writing.delete(id);
          return kept;
        });
      const recording: Recording = {
        recorder: new Recorder(world, room.mirror, sink, room.startedAt, room.onEntry),
        stored,
        get isOpen() {
          return sink.open;
        },
        abandon() {
          abandoned = true;
          sink.abandon("the room has moved");
        },
      };
      this.#writing.set(id, { recording, replaces });
      return recording;
    } catch (error) {
      warn(error);
      return undefined;
    }
  }

  routes(): Router {
    const router = Router();
    router.get("/api/replays", async (_request, response) => {
      const atMs = performance.now();
      if (!this.#listing || atMs - this.#listing.atMs > LISTING_CACHE_MS) {
        this.#listing = { atMs, results: this.#folder.recent(LISTED_RESULTS) };
      }
      response.json(await this.#listing.results);
    });
    router.get("/api/replays/:id", async ({ params }, response) => {
      const missing = (): void =>
        void response.status(404).json({ error: "there is no such replay; old ones are removed to make room" });
      const file = this.#folder.pathOf(params.id);
      if (!file || (await this.#folder.isWithheld(params.id))) return missing();
      // The data folder may lie under one whose name begins with a dot.
      response.sendFile(file, { dotfiles: "allow" }, (error) => {
        if (error && !response.headersSent) missing();
      });
    });
    return router;
  }

  /** Resolves once every recording that has ended is on disk. */
  async flush(): Promise<void> {
    const ended = [...this.#writing.values()].filter(({ recording, replaces }) => replaces || !recording.isOpen);
    const stored = Promise.all(ended.map(({ recording }) => recording.stored));
    await Promise.race([stored, sleep(REPLACING_WAIT_MS, undefined, { ref: false })]);
    for (const { recording } of ended) if (recording.isOpen) recording.abandon();
    await stored;
    await this.#trimming;
  }

  async #keep(world: World, sink: FileSink, room: RecordedRoom, log: Logger): Promise<boolean> {
    if (!(await room.mayPublish())) return false;
    if (room.replaces) await this.#folder.replace(room.id);
    if (world.mode.sees) await this.#folder.release(room.id);
    await this.#publish(room.id, world, sink, room);
    log.info("replay saved");
    return true;
  }

  async #publish(id: string, world: World, { outcome }: FileSink, room: RecordedRoom): Promise<void> {
    if (room.private || !outcome?.finished) return;
    await this.#folder.publish({
      id,
      mode: world.mode.name,
      map: world.map.name,
      endedAt: new Date().toISOString(),
      seconds: Math.round(outcome.playedTicks / TICK_RATE),
      result: outcome.result,
      scores: outcome.scores.map(({ name, team, bot, score }) => ({ name, team, bot, score })),
    });
    this.#listing = undefined;
  }

  #grown(bytes: number): void {
    this.#bytesSinceTrim += bytes;
    if (this.#bytesSinceTrim < this.#maxBytes * TRIM_SHARE) return;
    this.#bytesSinceTrim = 0;
    this.#trimming = this.#trimming
      .then(() => this.#folder.trim(this.#maxBytes * (1 - TRIM_SHARE), (id) => this.#writing.has(id)))
      .catch((err) => this.#log.warn({ err }, "could not remove old replays"));
  }
}

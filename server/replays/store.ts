import { Router } from "express";
import type { Logger } from "pino";
import type { MatchState } from "../../shared/protocol/state.ts";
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
  state: MatchState;
}

const LISTED_RESULTS = 20;
const LISTING_CACHE_MS = 1000;
/** This share of the cap is kept free, and the folder is measured again each time that much has been written. */
const TRIM_SHARE = 0.02;

/** Records a server's matches, keeps them under a size cap, and serves them. */
export class ReplayStore {
  readonly #folder: ReplayFolder;
  readonly #maxBytes: number;
  readonly #log: Logger;
  readonly #writing = new Map<string, { sink: FileSink; stored: Promise<void> }>();
  #trimming: Promise<void> = Promise.resolve();
  #bytesSinceTrim = Number.POSITIVE_INFINITY;
  #listing: { atMs: number; results: Promise<ReplayListing[]> } | undefined;

  constructor({ dataDir, replayMegabytes }: { dataDir: string; replayMegabytes: number }, log: Logger) {
    this.#folder = new ReplayFolder(dataDir);
    this.#maxBytes = replayMegabytes * 1e6;
    this.#log = log;
  }

  /** Starts a recording. It never throws: whatever goes wrong on disk costs the recording, and not the match. */
  record(world: World, room: RecordedRoom): MatchRecorder | undefined {
    if (this.#maxBytes === 0) return undefined;
    const now = new Date();
    const id = ReplayFolder.newId(world.mode.name, now);
    const log = this.#log.child({ roomId: room.roomId, replay: id });
    const failed = (err: unknown): undefined => void log.warn({ err }, "the recording failed; the match goes on");
    try {
      let size = 0;
      const sink = new FileSink(this.#folder.create(id), (bytes) => {
        size += bytes;
        if (size > this.#maxBytes) sink.abandon("this one replay is larger than --replay-megabytes");
        this.#grown(bytes);
      });
      const stored = sink.done
        .then(() => this.#publish(id, world, sink, room))
        .then(() => log.info("replay saved"), failed)
        .finally(() => this.#writing.delete(id));
      this.#writing.set(id, { sink, stored });
      return new Recorder(world, room.state, sink, now.toISOString());
    } catch (error) {
      return failed(error);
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
    router.get("/api/replays/:id", ({ params }, response) => {
      const missing = (): void =>
        void response.status(404).json({ error: "there is no such replay; old ones are removed to make room" });
      const file = this.#folder.pathOf(params.id);
      if (!file) return missing();
      // The data folder may lie under one whose name begins with a dot.
      response.sendFile(file, { dotfiles: "allow" }, (error) => {
        if (error && !response.headersSent) missing();
      });
    });
    return router;
  }

  /** Resolves once every recording that has ended is on disk. */
  async flush(): Promise<void> {
    await Promise.all([...this.#writing.values()].filter(({ sink }) => !sink.open).map(({ stored }) => stored));
    await this.#trimming;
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

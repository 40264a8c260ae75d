import { randomInt } from "node:crypto";
import type { Logger } from "pino";
import type { GameMap } from "../../shared/map/game-map.ts";
import { Mirror } from "../../shared/mirror/mirror.ts";
import { TICK_MS, TICK_RATE } from "../../shared/sim/constants.ts";
import { Match, type MatchOptions } from "../../shared/sim/match.ts";
import type { Mode } from "../../shared/sim/mode.ts";
import type { Journal, Subject } from "../cluster/journal.ts";
import type { RoomOptions } from "../cluster/listing.ts";
import { JOURNAL_VERSION, mapFingerprint, modeFingerprint } from "../cluster/placement.ts";
import type { Host } from "../host.ts";
import { rerun } from "./catch-up.ts";
import { Recordings } from "./recordings.ts";
import type { Head, RoomSettings, SavedPeople, SavedRoom } from "./saved-room.ts";

/** A room that was taken over is on trial until it is this far past the point where its last node stopped. */
const TRIAL_TICKS = 2 * TICK_RATE;

/** What a game asks of the room that it is played in. */
export interface Venue {
  people(): SavedPeople;
  userIdOf(playerId: string): string | undefined;
  modeFailed(error: unknown): void;
  /** The game is another node's now. */
  moved(): void;
}

/** The part of a room that can move to another node: its run of matches, their synced state, and what they record. */
export class Game implements Subject {
  readonly roomId: string;
  readonly options: RoomOptions;
  readonly settings: RoomSettings;
  readonly log: Logger;
  readonly journal: Journal | undefined;
  /** The times that it has moved to another node. */
  readonly takeovers: number;
  match!: Match;
  mirror!: Mirror;
  /** Whether it was taken over, and nobody has come back to it yet. */
  idle: boolean;
  readonly #matchOptions: MatchOptions;
  readonly #recordings: Recordings;
  #venue: Venue | undefined;
  #saved: SavedRoom | undefined;
  #failedTrials: number;
  #trialEndsTick: number | undefined;
  #closed = false;

  /** Call `begin` next, or `catchUp` if it is made from a head. The host must offer its mode and its map. */
  constructor(host: Host, roomId: string, options: RoomOptions, journal: Journal | undefined, head?: Head) {
    const { maxPlayers, bots, matchSeconds, maxRewindMs } = host.settings;
    this.roomId = roomId;
    this.options = options;
    this.settings = head?.room?.settings ?? { maxPlayers, bots, matchSeconds, maxRewindTicks: maxRewindMs / TICK_MS };
    this.log = host.log.child({ roomId });
    this.journal = journal;
    this.takeovers = head ? head.takeovers + 1 : 0;
    this.idle = head !== undefined;
    this.#saved = head?.room;
    // The trial counts as failed until it is passed, since a node that it brings down can write nothing.
    this.#failedTrials = head ? head.failedTrials + 1 : 0;
    this.#matchOptions = {
      ...this.settings,
      map: host.maps.get(options.map) as GameMap,
      mode: host.modes.get(options.mode) as Mode,
      seed: randomInt(2 ** 31),
      automatic: !options.private,
    };
    this.#recordings = new Recordings(
      {
        ...{ host, roomId, journal, log: this.log, matchOptions: this.#matchOptions },
        mirror: () => this.mirror,
        userIdOf: (id) => this.#venue?.userIdOf(id),
      },
      head && { results: head.results, recording: head.room?.recording },
    );
    if (head && journal) journal.subject = this;
  }

  begin(): void {
    this.match = new Match({ ...this.#matchOptions, record: (world) => this.#recordings.begin(world) });
    this.mirror = new Mirror(this.match.world);
  }

  /** Brings the game to where its journal ends. It yields often, so that the caller can spread the work. */
  *catchUp(): Generator<void> {
    const saved = this.#saved as SavedRoom;
    const { start } = saved.match;
    const record: MatchOptions["record"] = (world) =>
      this.match ? this.#recordings.begin(world) : this.#recordings.takeOver(world);
    const match = new Match({ ...this.#matchOptions, record }, saved.match);
    const { world } = match;
    this.match = match;
    if (start) yield* rerun(match, (this.journal as Journal).chunks);
    // The players have had these.
    world.notices.length = world.events.length = 0;
    // A match's final scores are those of its last tick, whoever has come or gone since.
    const finalScores = world.phase === "finished" ? new Mirror(world) : undefined;
    yield* match.restore(saved.match);
    finalScores?.sync(world);
    this.mirror = finalScores ?? new Mirror(world);
    this.mirror.state.round = saved.round;
    this.#trialEndsTick = world.tick + TRIAL_TICKS;
    this.#recordings.caughtUp();
  }

  playIn(venue: Venue): void {
    this.#venue = venue;
    if (this.journal) this.journal.subject = this;
  }

  /** Runs code that reaches the mode. */
  run(action: () => void): void {
    if (this.#trialEndsTick === undefined) action();
    else this.journal?.runOnTrial(action);
    if (this.match.world.tick < (this.#trialEndsTick ?? Number.POSITIVE_INFINITY)) return;
    this.#trialEndsTick = undefined;
    this.#failedTrials = 0;
  }

  /** Resolves once the replays of the matches that have ended are written. */
  replaysStored(): Promise<void> {
    return this.#recordings.stored();
  }

  /** Offers the game to the other nodes. If one takes it within `waitMs`, the venue hears `moved`. */
  async offer(waitMs: number): Promise<void> {
    this.#failedTrials = 0;
    await this.journal?.offer(waitMs);
  }

  /** Ends the match under way. The journal lasts until its replay is written and every result is taken. */
  async close(): Promise<void> {
    const { journal } = this;
    if (journal?.isLost) return;
    this.#venue = this.#venue && { ...this.#venue, people: () => ({ owner: "", members: [] }) };
    try {
      // A node that is only cut off from Redis may still be playing this match, and writing its replay.
      if (!this.idle) this.match.close();
    } catch (err) {
      this.log.error({ err }, "could not end the room's recording");
    }
    await this.#recordings.stored();
    this.#closed = true;
    this.#saved = undefined;
    journal?.restart();
    if (this.#recordings.results.size > 0) void journal?.writeSoon();
    await this.#recordings.reported();
    await journal?.remove();
  }

  head(): string {
    try {
      if (this.#venue && !this.#closed) this.#saved = this.#save(this.#venue);
      return this.#headText();
    } catch (error) {
      // The mode's `save` hook threw, or returned what is not JSON.
      this.#venue?.modeFailed(error);
      this.#saved = undefined;
      return this.#headText();
    }
  }

  needs(): string[] {
    const { mode, map } = this.#matchOptions;
    return this.#closed ? [] : [modeFingerprint(mode), mapFingerprint(map)];
  }

  isIdle(): boolean {
    return this.idle;
  }

  lost(): void {
    this.#recordings.abandon();
    this.#venue?.moved();
  }

  #headText(): string {
    const { takeovers } = this;
    const results = [...this.#recordings.results];
    const failedTrials = this.#failedTrials;
    return JSON.stringify({ version: JOURNAL_VERSION, room: this.#saved, results, takeovers, failedTrials } as Head);
  }

  #save(venue: Venue): SavedRoom {
    const { mode, map } = this.#matchOptions;
    return {
      ...venue.people(),
      options: this.options,
      settings: this.settings,
      modeVersion: mode.version ?? 1,
      mapFingerprint: mapFingerprint(map),
      // The synced state counts a new world at its first patch.
      round: this.mirror.state.round + Number(this.mirror.world !== this.match.world),
      match: this.match.save(),
      recording: this.#recordings.current,
      overflowed: this.journal?.overflowed ?? false,
    };
  }
}

import { writeMotion } from "../protocol/motion.ts";
import { MatchState, ThingState } from "../protocol/state.ts";
import { TICK_RATE, TICKS_PER_PATCH } from "../sim/constants.ts";
import { rulesOf } from "../sim/define-mode.ts";
import type { Body } from "../sim/movement.ts";
import type { World } from "../sim/world.ts";
import { type Entry, Layer } from "./layer.ts";
import { PaintMirror } from "./paint.ts";
import { PlayerMirror } from "./players.ts";
import { SCOREBOARD_ROWS, syncScoreboard } from "./scoreboard.ts";

const PATCHES_PER_SECOND = TICK_RATE / TICKS_PER_PATCH;

/** Copies a world into the synced state. It changes only what differs, since each change costs bytes. */
export class Mirror {
  readonly state = new MatchState();
  readonly players: PlayerMirror;
  readonly things = new Layer<Entry<ThingState>>(this.state.things);
  readonly paint = new PaintMirror(this.state);
  readonly #kinds: string[];
  readonly #resting: Body = { x: 0, y: 0, vx: 0, vy: 0 };
  #world: World;
  #patch = 0;

  constructor(world: World) {
    const { map, mode } = world;
    const rules = rulesOf(mode);
    this.#world = world;
    this.#kinds = Object.keys(rules.things ?? {});
    this.players = new PlayerMirror(this.state, Object.keys(rules.effects ?? {}));
    this.state.map.assign({ ...map.space, name: map.name, hasTerrain: map.terrain !== null });
    this.state.rules = JSON.stringify(rules);
    this.sync(world);
  }

  /** Call it just before each patch. A different world is the next round. */
  sync(world: World): void {
    const { state } = this;
    const patch = ++this.#patch;
    const changedPhase = world.phase !== state.phase || world !== this.#world;
    if (world !== this.#world) {
      this.#world = world;
      state.round++;
      this.paint.clear();
    }
    state.tick = world.tick;
    state.phase = world.phase;
    state.result = world.result;
    state.playerCount = world.players.length;
    const timed = world.phase !== "waiting" && world.phase !== "finished" && !world.mode.endless;
    if (world.phase !== "finished") state.phaseEndsTick = timed ? world.tick + world.ticksLeft : 0;
    else if (changedPhase) state.phaseEndsTick = 0;
    this.players.sync(world, patch);
    this.#syncThings(world, patch);
    this.paint.sync(world);

    // What everyone receives changes once a second in a big room, so that its cost does not grow with the room.
    if (!changedPhase && world.players.length > SCOREBOARD_ROWS && patch % PATCHES_PER_SECOND !== 0) return;
    syncScoreboard(state, world);
    const notice = world.notices.shift();
    if (notice === undefined) return;
    state.notice = String(notice);
    state.noticeCount = (state.noticeCount + 1) & 255;
  }

  #syncThings(world: World, patch: number): void {
    for (const thing of world.things) {
      // Ids begin again in each round.
      const key = `${this.state.round.toString(36)}.${thing.id.toString(36)}`;
      const entry =
        this.things.get(key) ??
        this.things.add({ key, x: 0, y: 0, record: new ThingState(), seenInPatch: 0, removed: false });
      entry.x = this.#resting.x = thing.x;
      entry.y = this.#resting.y = thing.y;
      entry.seenInPatch = patch;
      entry.record.kind = this.#kinds.indexOf(thing.kind);
      entry.record.team = thing.team;
      writeMotion(world.space, entry.record, world.phase === "playing" ? thing : this.#resting, world.tick);
    }
    this.things.sweep(patch);
  }
}

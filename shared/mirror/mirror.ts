import { MatchState } from "../protocol/state.ts";
import { TICK_RATE, TICKS_PER_PATCH } from "../sim/constants.ts";
import { rulesOf } from "../sim/define-mode.ts";
import type { World } from "../sim/world.ts";
import { CellMirror } from "./cells.ts";
import { EventMirror } from "./events.ts";
import { PaintMirror } from "./paint.ts";
import { PlayerMirror } from "./players.ts";
import { SCOREBOARD_ROWS, Scoreboard } from "./scoreboard.ts";
import { ThingMirror } from "./things.ts";

/** Copies a world into the synced state. It changes only what differs, since each change costs bytes. */
export class Mirror {
  readonly state = new MatchState();
  readonly players: PlayerMirror;
  readonly things: ThingMirror;
  readonly paint: PaintMirror;
  readonly scoreboard = new Scoreboard(this.state);
  readonly #cells: CellMirror;
  readonly #events: EventMirror;
  #world: World;
  #scoredTick: number;

  constructor(world: World) {
    const { map, mode } = world;
    const rules = rulesOf(mode);
    this.#world = world;
    this.players = new PlayerMirror(this.state, map.space, rules);
    this.things = new ThingMirror(this.state, map.space, rules.things ?? {});
    this.paint = new PaintMirror(this.state, map);
    this.#cells = new CellMirror(this.state);
    this.#events = new EventMirror(this.state, this.players.layer);
    this.#scoredTick = world.tick;
    this.state.map.assign({ ...map.space, name: map.name, hasTerrain: map.terrain !== null });
    this.state.rules = JSON.stringify(rules);
    this.sync(world);
  }

  /** The world as of the last sync. */
  get world(): World {
    return this.#world;
  }

  /** Call it just before each patch. A different world is the next round. */
  sync(world: World): void {
    const { state } = this;
    const events = this.#world.events.splice(0);
    const isNewRound = world !== this.#world;
    const changedPhase = world.phase !== state.phase || isNewRound;
    if (isNewRound) {
      this.#world = world;
      state.round++;
      events.push(...world.events.splice(0));
      this.#cells.clear();
    }
    state.tick = world.tick;
    state.phase = world.phase;
    state.result = world.result;
    state.playerCount = world.players.length;
    const timed = world.phase !== "waiting" && world.phase !== "finished" && !world.mode.endless;
    if (world.phase !== "finished") state.phaseEndsTick = timed ? world.tick + world.ticksLeft : 0;
    else if (changedPhase) state.phaseEndsTick = 0;
    this.players.sync(world);
    this.things.sync(world);
    this.paint.sync(world, isNewRound);
    this.#cells.sync(world);
    this.#events.sync(events);

    // What everyone receives changes once a second in a big room, so that its cost does not grow with the room.
    const waitTicks = world.players.length > SCOREBOARD_ROWS ? TICK_RATE : TICKS_PER_PATCH;
    const waitedTicks = world.tick - this.#scoredTick;
    if (!changedPhase && waitedTicks > 0 && waitedTicks < waitTicks) return;
    this.#scoredTick = world.tick;
    // The final scores stand with the result, whoever comes or goes afterwards.
    if (changedPhase || world.phase !== "finished") this.scoreboard.syncScores(world);
    this.scoreboard.syncInfo(world);
    const notice = world.notices.shift();
    if (notice === undefined) return;
    state.notice = String(notice);
    state.noticeCount = (state.noticeCount + 1) & 255;
  }
}

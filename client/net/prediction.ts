import type { GameMap } from "../../shared/map/game-map.ts";
import { PLAYER_RADIUS, TOP_SPEED } from "../../shared/map/scale.ts";
import type { MatchState, OwnState } from "../../shared/protocol/state.ts";
import { TICK_MS, TICKS_PER_PATCH } from "../../shared/sim/constants.ts";
import type { Input } from "../../shared/sim/input.ts";
import { type Body, movePlayer } from "../../shared/sim/movement.ts";
import { allowsMovement } from "../../shared/sim/phase.ts";
import type { Space } from "../../shared/space/space.ts";
import { lengthOf, type Point } from "../../shared/space/vector.ts";
import { isAlive, type PlayerSample } from "./player-sample.ts";
import { Smoothing } from "./smoothing.ts";

/** With a second of inputs unanswered the link is down, and running further ahead would only make the way back longer. */
const MAX_PENDING = 30;
const CATCH_UP_UNITS_PER_MS = (0.75 * TOP_SPEED) / TICK_MS;
/** A gap wider than this would take seconds to glide across, so it is drawn as a jump. */
const MAX_SMOOTHED_UNITS = 320;

interface Pending {
  seq: number;
  input: Input;
  fired: boolean;
}

/** Runs the local player ahead of the server, and replays the unanswered inputs on each position that it reports. */
export class Prediction {
  /** Where the player is after the last input sent. */
  readonly body: Body = { x: 0, y: 0, vx: 0, vy: 0 };
  /** The last word from the server. */
  confirmed: PlayerSample;
  /** Set by a respawn, or a correction too long to smooth; the reader clears it. */
  jumped = true;
  readonly #map: GameMap;
  readonly #smoothing = new Smoothing();
  #pending: Pending[] = [];
  #speed = 0;
  #reloadTicks = 0;
  /** The first tick on which the player may move, and on which it may fire. */
  #movesFromTick = 0;
  #firesFromTick = 0;

  constructor(map: GameMap, first: PlayerSample) {
    this.#map = map;
    this.confirmed = first;
    Object.assign(this.body, { x: first.x, y: first.y });
  }

  get stalled(): boolean {
    return this.#pending.length >= MAX_PENDING;
  }

  /** Steps through an input as it is sent, and returns whether it fires a shot. */
  apply(seq: number, input: Input): boolean {
    const pending = { seq, input, fired: false };
    this.#pending.push(pending);
    const tick = this.confirmed.tick + this.#pending.length;
    pending.fired = input.fire && tick >= this.#firesFromTick;
    this.#step(pending, tick);
    return pending.fired;
  }

  /** Adopts the server's state as of input `ack`, and returns how far the prediction was out. */
  reconcile(space: Space, sample: PlayerSample, own: OwnState, state: MatchState, ack: number): number {
    const { body } = this;
    const { x, y, vx, vy } = body;
    const respawned = sample.life !== this.confirmed.life;
    const startTick = state.phase === "countdown" ? state.phaseEndsTick + 1 : Number.POSITIVE_INFINITY;
    this.confirmed = sample;
    this.#speed = isAlive(sample) ? own.speed : 0;
    this.#reloadTicks = Math.max(TICKS_PER_PATCH, own.reloadTicks);
    this.#movesFromTick = allowsMovement(state.phase) ? 0 : startTick;
    this.#firesFromTick = state.phase === "playing" ? own.readyTick + 1 : startTick;
    if (!isAlive(sample)) this.#firesFromTick = Number.POSITIVE_INFINITY;

    this.#pending = this.#pending.filter(({ seq }) => seq > ack);
    body.x = sample.x;
    body.y = sample.y;
    for (const [index, pending] of this.#pending.entries()) this.#step(pending, sample.tick + index + 1);
    // The frame is part of the way through the last step, which must stay as it was drawn.
    body.vx = respawned ? 0 : vx;
    body.vy = respawned ? 0 : vy;

    const dx = space.offsetX(body.x, x);
    const dy = space.offsetY(body.y, y);
    this.#smoothing.add(dx, dy);
    if (respawned || lengthOf(this.#smoothing.x, this.#smoothing.y) > MAX_SMOOTHED_UNITS) {
      this.#smoothing.clear();
      this.jumped = true;
    }
    return respawned ? 0 : lengthOf(dx, dy);
  }

  /** Where to draw the player when `fraction` of the last input's tick has passed. */
  position(fraction: number, elapsedMs: number): Point {
    const { x, y, vx, vy } = this.body;
    this.#smoothing.fade(elapsedMs, CATCH_UP_UNITS_PER_MS);
    const point = { x: x - vx * (1 - fraction) + this.#smoothing.x, y: y - vy * (1 - fraction) + this.#smoothing.y };
    return this.#map.space.confine(point, PLAYER_RADIUS);
  }

  #step({ input, fired }: Pending, tick: number): void {
    movePlayer(this.#map, this.body, input, tick >= this.#movesFromTick ? this.#speed : 0);
    if (fired) this.#firesFromTick = Math.max(this.#firesFromTick, tick + this.#reloadTicks);
  }
}

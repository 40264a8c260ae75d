import type { GameMap } from "../../shared/map/game-map.ts";
import { PLAYER_RADIUS, TOP_SPEED } from "../../shared/map/scale.ts";
import type { MatchState, OwnState } from "../../shared/protocol/state.ts";
import { TICK_MS, TICKS_PER_PATCH } from "../../shared/sim/constants.ts";
import { type Body, movePlayer } from "../../shared/sim/movement.ts";
import { allowsMovement } from "../../shared/sim/phase.ts";
import type { Space } from "../../shared/space/space.ts";
import { lengthOf, type Point } from "../../shared/space/vector.ts";
import type { InputSender } from "./input-sender.ts";
import { isAlive, type PlayerSample } from "./player-sample.ts";
import { Smoothing } from "./smoothing.ts";

const CATCH_UP_UNITS_PER_MS = (0.75 * TOP_SPEED) / TICK_MS;
/** A gap wider than this would take seconds to glide across, so it is drawn as a jump. */
const MAX_SMOOTHED_UNITS = 320;

/** Runs the local player ahead of the server, and steps again from each position that it reports. */
export class Prediction {
  /** Where the player is at `tick`. */
  readonly body: Body = { x: 0, y: 0, vx: 0, vy: 0 };
  /** The last word from the server. */
  confirmed: PlayerSample;
  /** Set by a respawn, or a correction too long to smooth; the reader clears it. */
  jumped = true;
  readonly #map: GameMap;
  readonly #smoothing = new Smoothing();
  readonly #inputs: InputSender;
  #tick: number;
  #fraction = 0;
  /** The ticks since the last patch on which a shot was fired. */
  #firedTicks: number[] = [];
  #speed = 0;
  #reloadTicks = 0;
  /** The first tick on which the player may move, and on which it may fire. */
  #movesFromTick = 0;
  #firesFromTick = 0;

  constructor(map: GameMap, first: PlayerSample, inputs: InputSender) {
    this.#inputs = inputs;
    this.#tick = first.tick;
    this.#map = map;
    this.confirmed = first;
    Object.assign(this.body, { x: first.x, y: first.y });
  }

  /** Steps up to the sender's tick, and tells of each shot that is fired on the way. */
  advance(space: Space, onShot: (origin: Point, aim: number, tick: number) => void): void {
    const inputs = this.#inputs;
    if (inputs.jumped) {
      const { x, y } = this.#drawn();
      this.#fraction = inputs.fraction;
      this.#restep(inputs.tick);
      this.#smoothFrom(space, { x, y }, this.#drawn(), false);
    }
    this.#fraction = inputs.fraction;
    while (this.#tick < inputs.tick) {
      const tick = ++this.#tick;
      const { fire, aim } = inputs.inputAt(tick);
      if (fire && tick >= this.#firesFromTick) {
        this.#firedTicks.push(tick);
        this.#firesFromTick = tick + this.#reloadTicks;
        onShot({ x: this.body.x, y: this.body.y }, aim, tick);
      }
      this.#step(this.body, tick);
    }
  }

  /** Where the player will be at a tick whose input is sent, but not yet drawn. */
  foresee(tick: number): Body {
    const body = { ...this.body };
    for (let next = this.#tick + 1; next <= tick; next++) this.#step(body, next);
    return body;
  }

  /** Adopts the server's state, and returns how far the prediction was out. */
  reconcile(space: Space, sample: PlayerSample, own: OwnState, state: MatchState): number {
    const respawned = sample.life !== this.confirmed.life;
    const startTick = state.phase === "countdown" ? state.phaseEndsTick + 1 : Number.POSITIVE_INFINITY;
    this.confirmed = sample;
    this.#speed = isAlive(sample) ? own.speed : 0;
    this.#reloadTicks = Math.max(TICKS_PER_PATCH, own.reloadTicks);
    this.#movesFromTick = allowsMovement(state.phase) ? 0 : startTick;
    this.#firesFromTick = state.phase === "playing" ? own.readyTick + 1 : startTick;
    if (!isAlive(sample)) this.#firesFromTick = Number.POSITIVE_INFINITY;

    this.#firedTicks = this.#firedTicks.filter((tick) => tick > sample.tick);
    for (const tick of this.#firedTicks) this.#firesFromTick = Math.max(this.#firesFromTick, tick + this.#reloadTicks);
    // Between slow frames the patches overtake the prediction.
    while (this.#tick < sample.tick) this.#step(this.body, ++this.#tick);
    const { body } = this;
    const { x, y, vx, vy } = body;
    this.#restep(this.#tick);
    // The frame is part of the way through the last step, which must stay as it was drawn.
    body.vx = respawned ? 0 : vx;
    body.vy = respawned ? 0 : vy;
    return this.#smoothFrom(space, { x, y }, body, respawned);
  }

  /** Where to draw the player. */
  position(elapsedMs: number): Point {
    const { x, y } = this.#drawn();
    this.#smoothing.fade(elapsedMs, CATCH_UP_UNITS_PER_MS);
    return this.#map.space.confine({ x: x + this.#smoothing.x, y: y + this.#smoothing.y }, PLAYER_RADIUS);
  }

  #drawn(): Point {
    const { x, y, vx, vy } = this.body;
    return { x: x - vx * (1 - this.#fraction), y: y - vy * (1 - this.#fraction) };
  }

  #restep(toTick: number): void {
    const { body, confirmed } = this;
    body.x = confirmed.x;
    body.y = confirmed.y;
    for (let tick = confirmed.tick + 1; tick <= toTick; tick++) this.#step(body, tick);
    this.#tick = toTick;
  }

  #smoothFrom(space: Space, was: Point, is: Point, respawned: boolean): number {
    const { x, y } = space.offset(is, was);
    this.#smoothing.add(x, y);
    if (respawned || lengthOf(this.#smoothing.x, this.#smoothing.y) > MAX_SMOOTHED_UNITS) {
      this.#smoothing.clear();
      this.jumped = true;
    }
    return respawned ? 0 : lengthOf(x, y);
  }

  #step(body: Body, tick: number): void {
    movePlayer(this.#map, body, this.#inputs.inputAt(tick), tick >= this.#movesFromTick ? this.#speed : 0);
  }
}

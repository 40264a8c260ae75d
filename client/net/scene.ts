import type { GameMap } from "../../shared/map/game-map.ts";
import type { SentInput } from "../../shared/protocol/input.ts";
import type { MatchState } from "../../shared/protocol/state.ts";
import { TICK_MS } from "../../shared/sim/constants.ts";
import { canonicalInput, type Input, REWIND_STEPS } from "../../shared/sim/input.ts";
import type { Rules } from "../../shared/sim/mode.ts";
import type { Body } from "../../shared/sim/movement.ts";
import { Space } from "../../shared/space/space.ts";
import type { Point } from "../../shared/space/vector.ts";
import type { Frame, FrameEvent } from "./frame.ts";
import { Paint } from "./paint.ts";
import { drawnPlayer, type PlayerSample, reportChanges, samplePlayer } from "./player-sample.ts";
import { Prediction } from "./prediction.ts";
import { Remotes } from "./remotes.ts";
import { Shots } from "./shots.ts";
import { Timeline } from "./timeline.ts";

/** What the player is asking for. A missing field is 0 or false. */
export type Controls = Partial<Omit<Input, "rewind">>;

/** Controls, or a function that is asked for them once a tick, given the predicted position. */
export type ControlSource = Controls | ((self: Readonly<Body>) => Controls);

/** @internal */
export interface SceneOptions {
  map: GameMap;
  rules: Rules;
  /** The local player, and how to send its inputs: `send` returns the input's sequence number, or 0 if it was not sent. */
  local?: { id: string; send: (input: SentInput) => number };
}

/** @internal How far the prediction was from the server's word, and where. */
export interface Correction extends Point {
  distance: number;
}

/** After a longer gap between frames the missed inputs are not sent: the server has long since stepped without them. */
const MAX_CATCH_UP_TICKS = 8;
/** Bounds the events kept while nobody draws. */
const MAX_QUEUED_EVENTS = 64;

/** Turns patches into frames. It has no clock and no socket, so a test or a replay can drive it. */
export class Scene {
  readonly map: GameMap;
  readonly rules: Rules;
  readonly paint: Paint;
  /** @internal Switch it off to see what seam handling prevents: offsets are then taken straight across the map. */
  seams = true;
  /** @internal Called for each patch that the local player is reconciled with, even when the distance is 0. */
  onCorrection: ((correction: Correction) => void) | undefined;
  readonly #local: SceneOptions["local"];
  readonly #unwrapped: Space;
  readonly #effectNames: string[];
  readonly #thingKinds: string[];
  readonly #timeline = new Timeline();
  readonly #remotes: Remotes;
  readonly #shots: Shots | null;
  #prediction: Prediction | null = null;
  #events: FrameEvent[] = [];
  #latestTick = Number.NEGATIVE_INFINITY;
  #steppedAtMs = Number.NEGATIVE_INFINITY;
  #hits: number | undefined;
  #seenTick = 0;
  #aim = 0;
  #firePressed = false;

  /** @internal */
  constructor({ map, rules, local }: SceneOptions) {
    this.map = map;
    this.rules = rules;
    this.paint = new Paint(map.terrain);
    this.#local = local;
    this.#unwrapped = new Space({ ...map.space, edgeX: "clamp", edgeY: "clamp" });
    this.#effectNames = Object.keys(rules.effects ?? {});
    this.#thingKinds = Object.keys(rules.things ?? {});
    this.#remotes = new Remotes(map.space);
    this.#shots = rules.weapon ? new Shots(map, rules.weapon) : null;
  }

  /** @internal How far the others are drawn behind the quickest patch. It grows with jitter. */
  get delayMs(): number {
    return this.#timeline.delayMs;
  }

  /** @internal */
  get jitterMs(): number {
    return this.#timeline.jitterMs;
  }

  get #space(): Space {
    return this.seams ? this.map.space : this.#unwrapped;
  }

  /** @internal Takes in the state after a patch. `ack` is the last input that the server has consumed. */
  receive(state: MatchState, ack: number, nowMs: number): void {
    const { tick } = state;
    if (tick <= this.#latestTick) return;
    this.#latestTick = tick;
    this.#timeline.receive(tick, nowMs);
    this.#remotes.beginPatch(tick);
    state.players?.forEach((record, id) => {
      const sample = samplePlayer(this.map.space, id, record, tick, this.#effectNames);
      if (id === this.#local?.id) {
        this.#reconcile(sample, state, ack);
      } else {
        this.#remotes.receivePlayer(this.#space, sample);
        this.#shots?.receive(id, record, tick);
      }
    });
    state.things?.forEach((record, id) => {
      this.#remotes.receiveThing(this.#space, id, record, this.#thingKinds[record.kind]);
    });
    this.paint.receive(state);
  }

  /** @internal Sends the inputs that are due by `nowMs`, and returns what to draw. Call it only after a first `receive`. */
  frame(nowMs: number, controls: ControlSource = {}): Frame {
    const timeline = this.#timeline;
    const shownTick = timeline.tick;
    const elapsedMs = timeline.advance(nowMs);
    const frame: Frame = { tick: timeline.tick, players: [], self: null, things: [], shots: [], events: this.#events };
    this.#events = [];
    this.#remotes.draw(this.#space, frame, elapsedMs, timeline.snapped);
    const prediction = this.#prediction;
    if (prediction) {
      // The player aimed at the frame on screen, which is the one before this.
      this.#sendInputs(prediction, nowMs, controls, timeline.snapped ? timeline.tick : shownTick);
      const position = prediction.position(Math.min(1, (nowMs - this.#steppedAtMs) / TICK_MS), elapsedMs);
      const { vx, vy } = prediction.body;
      const aim = (typeof controls === "function" ? undefined : controls.aim) ?? this.#aim;
      frame.self = { ...drawnPlayer(prediction.confirmed, position, prediction.jumped), vx, vy, aim, local: true };
      frame.players.push(frame.self);
      prediction.jumped = false;
    }
    this.#shots?.draw(frame, nowMs / TICK_MS);
    // What happened in the time that was skipped is history, and would all go off at once.
    if (timeline.snapped) frame.events.length = 0;
    return frame;
  }

  #sendInputs(prediction: Prediction, nowMs: number, source: ControlSource, shownTick: number): void {
    // A click that begins and ends between two ticks still fires.
    if (typeof source !== "function" && source.fire) this.#firePressed = true;
    if (nowMs - this.#steppedAtMs >= MAX_CATCH_UP_TICKS * TICK_MS) this.#steppedAtMs = nowMs - TICK_MS;
    while (nowMs - this.#steppedAtMs >= TICK_MS - 1e-6) {
      this.#steppedAtMs += TICK_MS;
      const { body } = prediction;
      const controls = typeof source === "function" ? source(body) : source;
      const input = canonicalInput({
        ...controls,
        aim: controls.aim ?? this.#aim,
        fire: controls.fire || this.#firePressed,
      });
      this.#firePressed = false;
      this.#aim = input.aim;
      if (input.fire) this.#seenTick = Math.round(shownTick * REWIND_STEPS) / REWIND_STEPS;
      const { moveX, moveY, aim, fire } = input;
      const seq = prediction.stalled ? 0 : this.#local?.send({ moveX, moveY, aim, fire, seenTick: this.#seenTick });
      const origin = { x: body.x, y: body.y };
      if (!seq) body.vx = body.vy = 0;
      else if (prediction.apply(seq, input))
        this.#shots?.launch(prediction.confirmed, origin, aim, this.#steppedAtMs / TICK_MS, true);
    }
  }

  #reconcile(sample: PlayerSample, state: MatchState, ack: number): void {
    const own = state.own?.get(sample.id);
    if (!own) return;
    this.#prediction ??= new Prediction(this.map, sample);
    const prediction = this.#prediction;
    const { x, y } = prediction.body;
    if (this.#events.length < MAX_QUEUED_EVENTS) {
      reportChanges(prediction.confirmed, sample, { x, y }, this.#events);
      if (own.hits > (this.#hits ?? own.hits)) this.#events.push({ type: "hit", player: sample.id, x, y });
    }
    this.#hits = own.hits;
    if (sample.life !== prediction.confirmed.life) this.#remotes.cut();
    const distance = prediction.reconcile(this.#space, sample, own, state, ack);
    this.onCorrection?.({ x, y, distance });
  }
}

import type { GameMap } from "../../shared/map/game-map.ts";
import type { MatchState } from "../../shared/protocol/state.ts";
import type { Receipt } from "../../shared/protocol/timed-frame.ts";
import { TICK_MS } from "../../shared/sim/constants.ts";
import type { CustomMove } from "../../shared/sim/custom-move.ts";
import type { Rules } from "../../shared/sim/mode.ts";
import type { Body } from "../../shared/sim/movement.ts";
import { Space } from "../../shared/space/space.ts";
import type { Point } from "../../shared/space/vector.ts";
import type { Frame, FrameEvent } from "./frame.ts";
import { type Controls, InputSender, type InputSenderOptions } from "./input-sender.ts";
import { Paint } from "./paint.ts";
import { drawnPlayer, type PlayerSample, reportChanges, samplePlayer } from "./player-sample.ts";
import { Prediction } from "./prediction.ts";
import { Remotes } from "./remotes.ts";
import { Shots } from "./shots.ts";
import { Timeline } from "./timeline.ts";

export type { Controls };

/** Controls, or a function that is asked for them once a tick, given the predicted position. */
export type ControlSource = Controls | ((self: Readonly<Body>) => Controls);

/** @internal */
export interface SceneOptions {
  map: GameMap;
  rules: Rules;
  /** The local player, and how to send its inputs. */
  local?: { id: string } & Omit<InputSenderOptions, "buttons">;
  /** The function of a custom movement. */
  move?: CustomMove;
  /** The scene before a reconnection. */
  previous?: Scene;
}

/** @internal How far the prediction was from the server's word, and where. */
export interface Correction extends Point {
  distance: number;
}

/** Bounds the events kept while nobody draws. */
const MAX_QUEUED_EVENTS = 64;

/** Turns patches into frames. It has no clock and no socket, so a test or a replay can drive it. */
export class Scene {
  readonly map: GameMap;
  readonly rules: Rules;
  readonly paint: Paint;
  /** @internal Switch it off to see what seam handling prevents: offsets are then taken straight across the map. */
  seams: boolean;
  /** @internal Called for each patch that the local player is reconciled with, even when the distance is 0. */
  onCorrection: ((correction: Correction) => void) | undefined;
  readonly #local: SceneOptions["local"];
  readonly #inputs: InputSender | undefined;
  readonly #unwrapped: Space;
  readonly #effectNames: string[];
  readonly #thingKinds: string[];
  readonly #timeline = new Timeline();
  readonly #remotes: Remotes;
  readonly #shots: Shots | null;
  #prediction: Prediction | null = null;
  #events: FrameEvent[] = [];
  #latestTick = Number.NEGATIVE_INFINITY;
  #hits: number | undefined;

  /** @internal */
  constructor({ map, rules, local, previous }: SceneOptions) {
    this.map = map;
    this.rules = rules;
    this.paint = new Paint(map.terrain);
    this.seams = previous?.seams ?? true;
    this.onCorrection = previous?.onCorrection;
    this.#local = local;
    this.#inputs = local && new InputSender({ ...local, buttons: rules.buttons });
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

  /** @internal Takes in the state after a patch. */
  receive(state: MatchState, receipt: Receipt | 0 | undefined, nowMs: number): void {
    const { tick } = state;
    if (tick <= this.#latestTick) return;
    this.#latestTick = tick;
    this.#timeline.receive(tick, nowMs);
    this.#inputs?.receive(tick, receipt || undefined, nowMs);
    this.#remotes.beginPatch(tick);
    state.players?.forEach((record, id) => {
      const sample = samplePlayer(this.map.space, id, record, tick, this.#effectNames);
      if (id === this.#local?.id) {
        this.#reconcile(sample, state);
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
    const inputs = this.#inputs;
    if (prediction && inputs) {
      // The player aimed at the frame on screen, which is the one before this.
      const seenTick = timeline.snapped ? timeline.tick : shownTick;
      inputs.advance(nowMs);
      prediction.advance(this.#space, (origin, aim, tick) => {
        const ticksAgo = inputs.tick - tick + inputs.fraction;
        this.#shots?.launch(prediction.confirmed, origin, aim, nowMs / TICK_MS - ticksAgo, true);
      });
      const asked =
        typeof controls === "function" ? (tick: number) => controls(prediction.foresee(tick - 1)) : controls;
      inputs.steer(nowMs, asked, () => seenTick);
      const position = prediction.position(elapsedMs);
      const { vx, vy } = prediction.body;
      const { aim } = inputs;
      frame.self = { ...drawnPlayer(prediction.confirmed, position, prediction.jumped), vx, vy, aim, local: true };
      frame.players.push(frame.self);
      prediction.jumped = false;
    }
    this.#shots?.draw(frame, nowMs / TICK_MS);
    // What happened in the time that was skipped is history, and would all go off at once.
    if (timeline.snapped) frame.events.length = 0;
    return frame;
  }

  #reconcile(sample: PlayerSample, state: MatchState): void {
    const own = state.own?.get(sample.id);
    if (!own || !this.#inputs) return;
    this.#prediction ??= new Prediction(this.map, sample, this.#inputs);
    const prediction = this.#prediction;
    const { x, y } = prediction.body;
    if (this.#events.length < MAX_QUEUED_EVENTS) {
      reportChanges(prediction.confirmed, sample, { x, y }, this.#events);
      if (own.hits > (this.#hits ?? own.hits)) this.#events.push({ type: "hit", player: sample.id, x, y });
    }
    this.#hits = own.hits;
    if (sample.life !== prediction.confirmed.life) this.#remotes.cut();
    const distance = prediction.reconcile(this.#space, sample, own, state);
    this.onCorrection?.({ x, y, distance });
  }
}

import type { GameMap } from "../../shared/map/game-map.ts";
import { CellReader } from "../../shared/protocol/cells.ts";
import type { MatchState } from "../../shared/protocol/state.ts";
import type { Receipt } from "../../shared/protocol/timed-frame.ts";
import type { CustomMove } from "../../shared/sim/custom-move.ts";
import type { Mover } from "../../shared/sim/mover.ts";
import type { Rules } from "../../shared/sim/rules.ts";
import { Space } from "../../shared/space/space.ts";
import type { Point } from "../../shared/space/vector.ts";
import { aimedAt, targetsIn } from "./aiming.ts";
import { ChangedCells } from "./changed-cells.ts";
import type { Frame, FrameEvent } from "./frame.ts";
import { type Controls, InputSender, type InputSenderOptions } from "./input-sender.ts";
import { LocalPlayer } from "./local-player.ts";
import { ModeEvents } from "./mode-events.ts";
import { Paint } from "./paint.ts";
import { Remotes } from "./remotes.ts";
import { type PlayerSample, Sampler } from "./samples.ts";
import { Shots } from "./shots.ts";
import { Timeline } from "./timeline.ts";

export type { Controls };

/** The local player as a function of controls sees it. */
export type PredictedBody = Readonly<Pick<Mover, "x" | "y" | "vx" | "vy" | "radius" | "speed" | "heading">>;

/** Controls, or a function that is asked for them once a tick, given the predicted player. */
export type ControlSource = Controls | ((self: PredictedBody) => Controls);

/** @internal */
export interface SceneOptions {
  map: GameMap;
  rules: Rules;
  /** The local player, and how to send its inputs. */
  local?: { id: string } & Omit<InputSenderOptions, "buttons">;
  /** The function of a custom movement. */
  move?: CustomMove;
  /** The scene before a reconnection or a seek. This one goes on with its copy of the map. */
  previous?: Scene;
  /** Holds what the mode emitted while the map was loading. */
  modeEvents?: ModeEvents;
}

/** @internal How far the prediction was from the server's word, and where. */
export interface Correction extends Point {
  distance: number;
}

/** Bounds the local player's events that are kept while nobody draws. */
const MAX_QUEUED_EVENTS = 64;

/** Turns patches into frames. It has no clock and no socket, so a test or a replay can drive it. */
export class Scene {
  /** Its terrain changes in place as the match's does. */
  readonly map: GameMap;
  readonly rules: Rules;
  readonly paint: Paint;
  /** @internal Switch it off to see what seam handling prevents: offsets are then taken straight across the map. */
  seams: boolean;
  /** @internal Called for each patch that the local player is reconciled with, even when the distance is 0. */
  onCorrection: ((correction: Correction) => void) | undefined;
  readonly #local: LocalPlayer | undefined;
  readonly #unwrapped: Space;
  readonly #sampler: Sampler;
  readonly #timeline = new Timeline();
  readonly #remotes = new Remotes();
  readonly #shots: Shots | null;
  readonly #cells: ChangedCells;
  readonly #cellReader = new CellReader();
  readonly #modeEvents: ModeEvents;
  #events: FrameEvent[] = [];
  #latestTick = Number.NEGATIVE_INFINITY;
  #lastFrame: Frame | undefined;

  /** @internal */
  constructor({ map, rules, local, move, previous, modeEvents = new ModeEvents() }: SceneOptions) {
    this.#cells = previous ? previous.#cells : new ChangedCells(map);
    this.map = this.#cells.map;
    this.rules = rules;
    this.#modeEvents = modeEvents;
    this.paint = new Paint(map.terrain);
    this.seams = previous?.seams ?? true;
    this.onCorrection = previous?.onCorrection;
    this.#unwrapped = new Space({ ...map.space, edgeX: "clamp", edgeY: "clamp" });
    this.#sampler = new Sampler(map.space, rules);
    this.#shots = rules.weapon ? new Shots(this.map, rules, rules.weapon) : null;
    if (!local) return;
    const inputs = new InputSender({ ...local, buttons: rules.buttons });
    const [remotes, shots] = [this.#remotes, this.#shots];
    this.#local = new LocalPlayer({ id: local.id, map: this.map, rules, move, inputs, remotes, shots });
  }

  /** @internal How far the others are drawn behind the quickest patch. It grows with jitter. */
  get delayMs(): number {
    return this.#timeline.delayMs;
  }

  /** @internal */
  get jitterMs(): number {
    return this.#timeline.jitterMs;
  }

  /** @internal The server tick, with its fraction, at which the local player is drawn. */
  get localTick(): number {
    return this.#local?.predicts ? this.#local.drawnTick : this.#timeline.tick;
  }

  get #space(): Space {
    return this.seams ? this.map.space : this.#unwrapped;
  }

  /** @internal Takes in the state after a patch. */
  receive(state: MatchState, receipt: Receipt | undefined, nowMs: number): void {
    const { tick } = state;
    if (tick <= this.#latestTick) return;
    const local = this.#local;
    const remotes = this.#remotes;
    let self: PlayerSample | undefined;
    this.#latestTick = tick;
    this.#timeline.receive(tick, nowMs);
    local?.beginPatch(tick, receipt, nowMs);
    this.#cellReader.read(state, this.#cells);
    state.players?.forEach((record, id) => {
      const sample = this.#sampler.player(id, record, tick);
      if (id === local?.id) self = sample;
      if (id === local?.id && local.predicts) return;
      remotes.players.receive(this.#space, id, sample);
      this.#shots?.receive(id, record, tick);
    });
    state.things?.forEach((record, id) => {
      remotes.things.receive(this.#space, id, this.#sampler.thing(id, record, tick));
    });
    remotes.endPatch(tick);
    if (local && self) this.#reconcile(local, self, state);
    this.#modeEvents.receive(state, local?.id);
    this.paint.receive(state);
  }

  /** @internal Sends the inputs that are due by `nowMs`, and returns what to draw. Call it only after a first `receive`. */
  frame(nowMs: number, controls: ControlSource = {}): Frame {
    const lastTick = this.#timeline.tick;
    const elapsedMs = this.#timeline.advance(nowMs);
    const { tick, snapped: skipped } = this.#timeline;
    const changedCells = this.#cells.take();
    const events = this.#events;
    const frame: Frame = { tick, players: [], self: null, things: [], shots: [], events, changedCells, skipped };
    this.#events = [];
    if (skipped) this.#lastFrame = undefined;
    // Before anything is drawn anew, since the player aimed at the frame on screen.
    this.#local?.steer(nowMs, controls, (aim) => this.#seenTick(aim));
    const { localTick } = this;
    this.#remotes.draw(this.#space, this.map.space, frame, { tick, lastTick, localTick, elapsedMs });
    this.#local?.draw(this.#space, frame, elapsedMs);
    this.#shots?.draw(frame, localTick);
    // What happened in the time that was skipped is history, and would all go off at once.
    if (skipped) events.length = 0;
    this.#modeEvents.release(tick, events);
    this.#lastFrame = frame;
    return frame;
  }

  /** A shot has one rewind, and near bodies are drawn ahead of the rest. So it takes that of the body it points at. */
  #seenTick(aim: number): number {
    const { rules } = this;
    const frame = this.#lastFrame;
    if (!frame?.self || !rules.weapon) return this.#timeline.tick;
    const target = aimedAt(this.map.space, rules.weapon, frame.self, aim, targetsIn(frame, rules, frame.self));
    const { bodies } = target && "kind" in target ? this.#remotes.things : this.#remotes.players;
    return bodies.get(target?.id ?? "")?.track.drawnTick || frame.tick;
  }

  #reconcile(local: LocalPlayer, sample: PlayerSample, state: MatchState): void {
    const events = this.#events.length < MAX_QUEUED_EVENTS ? this.#events : [];
    const correction = local.reconcile(this.#space, state, sample, this.#timeline.tick, events);
    if (correction) this.onCorrection?.(correction);
  }
}

import type { GameMap } from "../../shared/map/game-map.ts";
import { TOP_SPEED } from "../../shared/map/scale.ts";
import { readMover } from "../../shared/protocol/movers.ts";
import type { MatchState } from "../../shared/protocol/state.ts";
import type { Receipt } from "../../shared/protocol/timed-frame.ts";
import type { CustomMove } from "../../shared/sim/custom-move.ts";
import { blankMover } from "../../shared/sim/mover.ts";
import { Physics } from "../../shared/sim/physics.ts";
import type { Rules } from "../../shared/sim/rules.ts";
import type { Space } from "../../shared/space/space.ts";
import { lengthOf, type Point } from "../../shared/space/vector.ts";
import { playerBend } from "./bend.ts";
import { Drift } from "./drift.ts";
import type { Frame, FrameEvent } from "./frame.ts";
import { Gun } from "./gun.ts";
import type { InputSender } from "./input-sender.ts";
import { findNeighbours, rateNearness } from "./neighbours.ts";
import { Prediction, type Setting } from "./prediction.ts";
import type { Remotes } from "./remotes.ts";
import { drawnPlayer, type PlayerSample, reportChanges } from "./samples.ts";
import type { ControlSource, Correction, PredictedBody } from "./scene.ts";
import type { Shots } from "./shots.ts";
import { Smoothing } from "./smoothing.ts";
import { Track } from "./track.ts";

export interface LocalPlayerOptions {
  id: string;
  map: GameMap;
  rules: Rules;
  move: CustomMove | undefined;
  inputs: InputSender;
  remotes: Remotes;
  shots: Shots | null;
}

/** After a longer silence the old prediction says nothing of the new patch. */
const MAX_UNCHECKED_TICKS = 30;

/** The local player, run ahead of the server. Each patch begins a new prediction, and the track hides the difference. */
export class LocalPlayer {
  readonly id: string;
  /** False under a custom movement whose function was not given. The player is then drawn as the others are. */
  readonly predicts: boolean;
  readonly #options: LocalPlayerOptions;
  readonly #setting: Setting;
  readonly #drift = new Drift();
  readonly #gun = new Gun();
  /** What the last patch began. A spectator never has it. */
  #latest: { sample: PlayerSample; hits: number; track: Track; prediction: Prediction } | undefined;
  /** A tick is predicted many times, and shows its shot only the first. */
  #steppedTick = 0;

  constructor(options: LocalPlayerOptions) {
    const { id, map, rules, move, inputs } = options;
    this.id = id;
    this.predicts = rules.movement?.kind !== "custom" || move !== undefined;
    this.#options = options;
    this.#setting = { map, inputs, physics: new Physics(rules, move), drift: this.#drift };
  }

  get drawnTick(): number {
    const { tick, fraction } = this.#options.inputs;
    return tick - 1 + fraction;
  }

  /** Call it before anything of a patch is taken in. With few frames, the prediction may not have reached its tick. */
  beginPatch(tick: number, receipt: Receipt | undefined, nowMs: number): void {
    this.#predictTo(tick);
    this.#options.inputs.receive(tick, receipt, nowMs);
  }

  /** Starts again from a patch whose other bodies have been taken in. Those that are not near are drawn at `othersTick`. */
  reconcile(
    space: Space,
    state: MatchState,
    sample: PlayerSample,
    othersTick: number,
    events: FrameEvent[],
  ): Correction | undefined {
    const { map, rules, inputs, remotes } = this.#options;
    const own = state.own?.get(this.id);
    const body = blankMover();
    if (!own || !readMover(state, map.space, rules, this.id, body)) return undefined;
    const old = this.#latest;
    const track = old?.track ?? this.#startTrack(sample);
    const { x, y } = old?.prediction.self ?? sample;
    const respawned = sample.life !== old?.sample.life;
    if (old && this.predicts) {
      const mispredicted = map.space.distance(track.at(map.space, sample.tick), sample) > 0;
      this.#drift.observe(map.space, old.sample, sample, mispredicted);
      track.confirm(space, sample, playerBend(space, old.sample, sample));
      reportChanges(old.sample, sample, { x, y }, events);
      if (respawned) remotes.cut();
    }
    if (old && own.hits > old.hits) events.push({ type: "hit", player: this.id, x, y });
    this.#gun.receive(state, own);

    const meets = this.predicts && this.#setting.physics.hasSolids;
    const scope = { state, space: map.space, rules, remotes, othersTick, localTick: inputs.tick };
    const neighbours = meets ? findNeighbours(scope, body) : [];
    const prediction = new Prediction(this.#setting, state, { body, sample, track }, neighbours);
    this.#latest = { sample, hits: own.hits, track, prediction };
    if (!this.predicts) return undefined;
    this.#predictTo(inputs.tick);
    rateNearness(map.space, body, neighbours);
    const comparable = old?.prediction.tick === prediction.tick && !respawned;
    return { x, y, distance: comparable ? space.distance({ x, y }, body) : 0 };
  }

  /** Predicts up to `nowMs`, and sends the controls for what comes after. */
  steer(nowMs: number, controls: ControlSource, seenTick: (aim: number) => number): void {
    if (!this.#latest) return;
    const { inputs } = this.#options;
    const { prediction } = this.#latest;
    inputs.advance(nowMs);
    this.#predictTo(inputs.tick);
    const bodyBefore = (tick: number): PredictedBody =>
      this.predicts ? prediction.foresee(tick - 1) : prediction.self;
    inputs.steer(nowMs, typeof controls === "function" ? (tick) => controls(bodyBefore(tick)) : controls, seenTick);
  }

  /** Gives its `self` to a frame that has the other players. */
  draw(space: Space, frame: Frame, elapsedMs: number): void {
    if (!this.#latest) return;
    const { map, inputs } = this.#options;
    const { sample, track } = this.#latest;
    if (this.predicts) {
      if (frame.skipped) track.cut();
      frame.players.push(drawnPlayer(map.space, sample, track.draw(space, this.drawnTick, elapsedMs)));
    }
    frame.self = frame.players.findLast(({ id }) => id === this.id) ?? null;
    if (frame.self) Object.assign(frame.self, { local: true, aim: inputs.aim });
  }

  #startTrack(first: PlayerSample): Track {
    const fit = (place: Point, gap: Point): boolean =>
      keepOutOfWalls(this.#options.map, place, (this.#latest?.sample ?? first).radius, gap);
    return new Track(first, new Smoothing({ leastSpeed: TOP_SPEED, fit }));
  }

  #predictTo(lastTick: number): void {
    if (!this.#latest || !this.predicts) return;
    const { inputs, shots } = this.#options;
    const { sample, prediction } = this.#latest;
    if (lastTick - prediction.tick > MAX_UNCHECKED_TICKS) return;
    for (let tick = prediction.tick + 1; tick <= lastTick; tick++) {
      const { fire, aim } = inputs.inputAt(tick);
      const triggers =
        fire && tick > this.#steppedTick && prediction.self.alive && prediction.phaseAt(tick) === "playing";
      // The shot leaves from where the player is before the step.
      if (triggers && this.#gun.fire(tick)) shots?.launch(sample, prediction.self, aim, tick - 1, true);
      prediction.step();
      this.#steppedTick = Math.max(this.#steppedTick, tick);
    }
  }
}

/** Shortens a gap that leads from `place` into or through a wall. Returns false if that moves the player far. */
function keepOutOfWalls({ space, terrain }: GameMap, place: Point, radius: number, gap: Point): boolean {
  const { x, y } = space.confine(place);
  const asked = { x: gap.x, y: gap.y };
  if (terrain && terrain.sweep(x, y, radius, gap.x, gap.y) < 1) terrain.slide(x, y, radius, gap);
  return lengthOf(asked.x - gap.x, asked.y - gap.y) < radius;
}

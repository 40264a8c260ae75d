import type { Space } from "../../../shared/space/space.ts";
import { clamp, lengthOf, type Point } from "../../../shared/space/vector.ts";
import type { PlayerEvent } from "../../net/frame.ts";
import type { Cue } from "../../render/cues.ts";
import { type HudState, secondsUntil } from "./hud-state.ts";
import { type Note, synth } from "./synth.ts";

const chime = (gain: number, stepMs: number, ...pitchesHz: number[]): Note[] =>
  pitchesHz.map((hz, step) => ["triangle", hz, hz, stepMs * 3, gain, step * stepMs]);

const EVENT_SOUNDS: Record<PlayerEvent["type"], Note[]> = {
  shot: [["sawtooth", 980, 190, 130, 0.07]],
  impact: [["noise", 2600, 500, 80, 0.1]],
  hit: [["sine", 1500, 1900, 70, 0.2]],
  hurt: [
    ["square", 190, 70, 160, 0.12],
    ["noise", 1800, 300, 140, 0.2],
  ],
  death: [
    ["noise", 1800, 60, 750, 0.55],
    ["sine", 140, 35, 550, 0.45],
  ],
  spawn: [["sine", 220, 880, 300, 0.12]],
  effect: chime(0.16, 55, 659, 880, 1319),
};
/** For an effect that is shown as a trail. */
const WHOOSH: Note[] = [["noise", 500, 4200, 260, 0.3]];
const TICK = chime(0.2, 50, 587);
const GO = chime(0.22, 80, 880, 1175);
const END = chime(0.2, 130, 523, 659, 784, 1047);
const NOTICE = chime(0.12, 60, 988, 1319);
/** Swells of hiss that overlap, for a crowd. */
const CROWD = [0, 120, 260, 420, 600, 800].map(
  (delayMs, swell): Note => ["noise", 1500 + 300 * (swell % 2), 900, 950, 0.2 - 0.02 * swell, delayMs],
);
const FANFARE = [
  ...chime(0.22, 90, 523, 659, 784),
  ...[784, 1047, 1319].map((hz): Note => ["triangle", hz, hz, 1100, 0.14, 290]),
];
const LAMENT = chime(0.18, 190, 392, 370, 311);
/** Nothing is heard from farther away than this, in units. */
const EARSHOT = 900;
const LAST_SECONDS = 5;
/** A burst of this radius has the middle pitch. */
const MIDDLING_BURST = 32;

/** Something large breaks with a long, low boom, and something small with a crack. */
function burstSound(radius: number): Note[] {
  const bulk = clamp(Math.sqrt(radius / MIDDLING_BURST), 0.5, 1.8);
  const pitch = (0.9 + 0.2 * Math.random()) / bulk;
  return [
    ["noise", 2600 * pitch, 120 * pitch, 420 * bulk, 0.4],
    ["sine", 150 * pitch, 42 * pitch, 300 * bulk, 0.32 * bulk],
  ];
}

function kickSound(force: number): Note[] {
  return [
    ["sine", 150 + 70 * force, 50, 110 + 90 * force, 0.2 + 0.5 * force],
    // A phone's speaker cannot play the thump itself.
    ["triangle", 420 + 200 * force, 160, 60, 0.08 + 0.2 * force],
    ["noise", 3000, 600, 35, 0.05 + 0.25 * force],
  ];
}

/** Gives the game's events their sounds, placed by the short way round from the listener. */
export class Sounds {
  readonly #space: Space;
  #phase: string | undefined;
  #seconds = 0;

  constructor(space: Space) {
    this.#space = space;
  }

  /** `move` is the local player's move input. */
  update(hud: HudState, cues: readonly Cue[], noticed: boolean, move: Point | undefined): void {
    const { state, rules, frame, focus } = hud;
    for (const cue of cues) {
      if (cue.type === "cheer") {
        const conceded = cue.team > 0 && frame.self && frame.self.team !== cue.team;
        synth.play([...(conceded ? LAMENT : FANFARE), ...(cue.team > 0 ? CROWD : [])]);
      } else this.#playAt(cue, focus, cue.type === "kick" ? kickSound(cue.force) : burstSound(cue.radius), 1);
    }
    for (const event of frame.events) {
      if (event.type === "mode") continue;
      const boost = event.type === "effect" && rules.effects?.[event.effect ?? ""]?.style === "trail";
      this.#playAt(event, focus, boost ? WHOOSH : EVENT_SOUNDS[event.type], event.player === focus?.id ? 1 : 0.6);
    }
    if (noticed) synth.play(NOTICE);
    const flying = frame.self?.alive && (state.phase === "playing" || state.phase === "waiting");
    if (rules.movement?.kind === "thrust") synth.rumble(flying && move ? Math.min(1, lengthOf(move.x, move.y)) : 0);
    this.#markTime(hud);
  }

  #playAt(place: Point, listener: Point | null, notes: readonly Note[], volume: number): void {
    const { x, y } = listener ? this.#space.offset(listener, place) : { x: 0, y: EARSHOT / 3 };
    const nearness = 1 - lengthOf(x, y) / EARSHOT;
    if (nearness > 0.1) synth.play(notes, volume * nearness ** 2, clamp(x / 600, -0.8, 0.8));
  }

  #markTime({ state }: HudState): void {
    const { phase } = state;
    const seconds = secondsUntil(state, state.phaseEndsTick);
    const counting = phase === "countdown" || (phase === "playing" && seconds <= LAST_SECONDS);
    if (this.#phase === "countdown" && phase === "playing") synth.play(GO);
    else if (this.#phase === "playing" && phase === "finished") synth.play(END);
    else if (counting && seconds > 0 && seconds !== this.#seconds) synth.play(TICK);
    this.#phase = phase;
    this.#seconds = seconds;
  }
}

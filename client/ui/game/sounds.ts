import type { Space } from "../../../shared/space/space.ts";
import { clamp, lengthOf } from "../../../shared/space/vector.ts";
import type { PlayerEvent } from "../../net/frame.ts";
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
const TICK = chime(0.2, 50, 587);
const GO = chime(0.22, 80, 880, 1175);
const END = chime(0.2, 130, 523, 659, 784, 1047);
const NOTICE = chime(0.12, 60, 988, 1319);
/** Nothing is heard from farther away than this, in units. */
const EARSHOT = 900;
const LAST_SECONDS = 5;

/** Gives the game's events their sounds, placed by the short way round from the listener. */
export class Sounds {
  readonly #space: Space;
  #phase: string | undefined;
  #seconds = 0;

  constructor(space: Space) {
    this.#space = space;
  }

  update({ state, frame, focus }: HudState, noticed: boolean): void {
    for (const event of frame.events) {
      if (event.type === "mode") continue;
      const { x, y } = focus ? this.#space.offset(focus, event) : { x: 0, y: EARSHOT / 3 };
      const nearness = 1 - lengthOf(x, y) / EARSHOT;
      const volume = event.player === focus?.id ? 1 : 0.6 * nearness ** 2;
      if (nearness > 0.1) synth.play(EVENT_SOUNDS[event.type], volume, clamp(x / 600, -0.8, 0.8));
    }
    if (noticed) synth.play(NOTICE);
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

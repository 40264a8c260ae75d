import { HOLD_TICKS, type SentInput } from "../../shared/protocol/input.ts";
import type { Receipt } from "../../shared/protocol/timed-frame.ts";
import { TICK_MS } from "../../shared/sim/constants.ts";
import { buttonBits, buttonsOf, canonicalInput, type Input, idleInput, REWIND_STEPS } from "../../shared/sim/input.ts";
import { clamp, lengthOf } from "../../shared/space/vector.ts";
import { InputClock } from "./input-clock.ts";

/** What the player is asking for. A missing field is 0 or false, except that a missing aim stays as it was. */
export type Controls = Partial<Omit<Input, "rewind">>;

export interface InputSenderOptions {
  /** Returns the input's number on its connection, or 0 if it was not sent. */
  send(input: SentInput): number;
  /** The mode's. */
  buttons?: readonly string[];
  /** A guess, which serves until the server's first receipt. */
  roundTripMs?: number;
}

/** An input that has not changed is sent again after this long, which leaves it 133 ms to be late in. */
export const HEARTBEAT_TICKS = HOLD_TICKS - 4;
const UNSETTLED_HEARTBEAT_TICKS = 2;
/** A change of aim alone is sent this long after the last input at the soonest, unless it is a shot's. */
export const AIM_TICKS = 3;
/** A stick moves a little in every frame. A change of move smaller than this waits for the last frame of its tick. */
const SHARP_MOVE = 0.25;
/** The next frame is expected within this many times the usual gap. */
const FRAME_SLACK = 1.2;
/** How many ticks a function is asked for at once: enough for 3 frames a second. */
const MAX_PLANNED_TICKS = 10;
/** Running further ahead of the last patch would only make the way back longer. */
const MAX_PREDICTED_TICKS = 30;
/** The usual lead rises this slowly, so that patches which are held up do not count towards it. */
const LEAD_RISE_TICKS = 0.1;
/** More than are sent in that time. */
const MAX_HISTORY = 128;
const ROUNDING_TICKS = 1e-6;

interface Stamped {
  tick: number;
  input: Input;
}

const IDLE: Stamped = { tick: Number.NEGATIVE_INFINITY, input: idleInput() };

/**
 * Sends the local player's inputs when they change, each stamped with its tick, and knows which one the server will use
 * on any tick. It has no clock and no socket. In each frame, call `advance`, predict up to `tick`, and call `steer`.
 */
export class InputSender {
  /** The last tick whose input can no longer change. It is never before the last patch's. */
  tick = 0;
  /** How much of the step that ends at `tick` to draw, from 0 to 1. */
  fraction = 0;
  /** Whether the last `advance` moved those two by more than time did, or back. */
  jumped = false;
  /** The latest aim asked for, sent or not. */
  aim = 0;
  readonly #options: InputSenderOptions;
  /** By tick: the input that the last patch was made with, and those since. */
  readonly #history: Stamped[] = [IDLE];
  /** The gaps between the last few frames. */
  readonly #frameMs = [0, 0, 0, 0];
  #clock: InputClock | undefined;
  #frames = 0;
  #framedAtMs = Number.NaN;
  #patchTick = 0;
  /** How far ahead of a patch the clock usually is when that arrives. */
  #leadTicks = Number.POSITIVE_INFINITY;
  #decidedTick = 0;
  /** The first tick that can still be changed, now and when the last input left. */
  #openTick = 0;
  #sentInTick = 0;
  #seenTick = 0;

  constructor(options: InputSenderOptions) {
    this.#options = options;
  }

  /** Call it for each patch, and once before the first frame. */
  receive(tick: number, receipt: Receipt | undefined, nowMs: number): void {
    this.#clock ??= new InputClock(tick + (this.#options.roundTripMs ?? 0) / TICK_MS, nowMs);
    if (receipt) this.#clock.receive(receipt);
    this.#patchTick = tick;
    this.#leadTicks = clamp(this.#clock.targetAt(nowMs) - tick, 0, this.#leadTicks + LEAD_RISE_TICKS);
    const history = this.#history;
    while (history.length > 1 && history[1].tick <= tick) history.shift();
  }

  advance(nowMs: number): void {
    const clock = this.#clock;
    if (!clock) return;
    const shownBefore = this.tick + this.fraction;
    const clockBefore = clock.time;
    clock.advance(nowMs);
    this.#frameMs[this.#frames++ % this.#frameMs.length] = nowMs - this.#framedAtMs || TICK_MS;
    this.#framedAtMs = nowMs;
    const closedTick = Math.floor(clock.time);
    // Once patches have been missing for as long as an input is held, the server has stopped the player too.
    const mostTicks = Math.min(Math.ceil(this.#leadTicks) + HOLD_TICKS, MAX_PREDICTED_TICKS);
    this.tick = clamp(closedTick, this.#patchTick, this.#patchTick + mostTicks);
    this.fraction = clamp(clock.time - this.tick, 0, 1);
    // Patches that move the limits move it too.
    const moved = this.tick + this.fraction - shownBefore;
    this.jumped = clock.jumped || moved < -ROUNDING_TICKS || moved > clock.time - clockBefore + ROUNDING_TICKS;
    if (clock.jumped) this.#decidedTick = closedTick;
  }

  /** The input that the server uses for the step that ends at `tick`, if all arrive in time. */
  inputAt(tick: number): Readonly<Input> {
    const held = this.#history.findLast((stamped) => stamped.tick <= tick) ?? IDLE;
    return tick - held.tick < HOLD_TICKS ? held.input : { ...IDLE.input, aim: held.input.aim };
  }

  /**
   * Decides the ticks that will be too late to change by the next frame, and sends what the server does not know.
   * A function is asked once for each of those ticks. `seenTick` is asked for a shot: when the others were drawn.
   */
  steer(nowMs: number, controls: Controls | ((tick: number) => Controls), seenTick: (aim: number) => number): void {
    if (!this.#clock) return;
    const { time } = this.#clock;
    const openTick = Math.max(1, Math.floor(time) + 1);
    this.#openTick = openTick;
    // The second longest of the recent gaps, so that a single hitch is not expected again.
    const usualFrameMs = this.#frameMs.toSorted((a, b) => b - a)[1];
    const closingTick = Math.floor(time + (FRAME_SLACK * usualFrameMs) / TICK_MS);
    const lastTick = Math.min(closingTick, openTick + MAX_PLANNED_TICKS - 1);
    if (typeof controls === "function") {
      for (let tick = Math.max(openTick, this.#decidedTick + 1); tick <= lastTick; tick++) {
        this.#offer(tick, controls(tick), 1, nowMs, seenTick);
        this.#decidedTick = tick;
      }
    } else {
      const closing = this.#decidedTick < openTick ? Math.max(0, lastTick - openTick + 1) : 0;
      this.#offer(openTick, controls, closing, nowMs, seenTick);
      if (closing > 0) this.#decidedTick = openTick;
    }
  }

  /** `closing` counts the ticks from `tick` on for which this is the last chance. */
  #offer(tick: number, controls: Controls, closing: number, nowMs: number, seenTick: (aim: number) => number): void {
    const names = this.#options.buttons;
    const last = this.#history[this.#history.length - 1];
    const input = canonicalInput(controls);
    if (controls.aim === undefined) input.aim = this.aim;
    this.aim = input.aim;
    let buttons = buttonBits(names, input.buttons);
    // A press that ends within its tick still counts for that tick, and a shot keeps its aim.
    if (last.tick === tick) {
      if (last.input.fire && !input.fire) Object.assign(input, { fire: true, aim: last.input.aim });
      buttons |= buttonBits(names, last.input.buttons);
    }
    input.buttons = buttonsOf(names, buttons);
    if (!this.#isWorthSending(tick, input, last, closing)) return;

    const { moveX, moveY, aim, fire } = input;
    if (fire) this.#seenTick = Math.round(seenTick(aim) * REWIND_STEPS) / REWIND_STEPS;
    const number = this.#options.send({ moveX, moveY, aim, fire, seenTick: this.#seenTick, buttons, tick });
    this.#sentInTick = this.#openTick;
    if (number > 0) this.#clock?.sent(number, nowMs);
    this.#remember({ tick, input: number > 0 ? input : { ...IDLE.input, aim } });
  }

  #isWorthSending(tick: number, input: Input, last: Stamped, closing: number): boolean {
    const held = last.input;
    const age = tick - last.tick;
    const moved = lengthOf(input.moveX - held.moveX, input.moveY - held.moveY);
    const clockWentBack = age < 0;
    if (input.fire !== held.fire || input.buttons !== held.buttons || moved >= SHARP_MOVE) return true;
    if (age >= HOLD_TICKS || clockWentBack) return true;
    if (closing === 0) return false;
    if (moved > 0) return true;
    if (input.aim !== held.aim && age >= (input.fire ? 1 : AIM_TICKS)) return true;
    if (this.#sentInTick === this.#openTick) return false;
    const silenceAtNextChance = tick + closing - this.#sentInTick;
    return silenceAtNextChance > (this.#clock?.settled ? HEARTBEAT_TICKS : UNSETTLED_HEARTBEAT_TICKS);
  }

  #remember(stamped: Stamped): void {
    const history = this.#history;
    while (history.length > 0 && history[history.length - 1].tick >= stamped.tick) history.pop();
    if (history.push(stamped) > MAX_HISTORY) history.splice(1, 1);
  }
}

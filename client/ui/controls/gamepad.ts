import { lengthOf, type Point } from "../../../shared/space/vector.ts";
import { optional } from "../../optional.ts";
import { PadButton } from "./bindings.ts";

const DEAD_ZONE = 0.2;
/** Indices in the standard mapping. */
const START = 9;
const CROSS = { up: 12, down: 13, left: 14, right: 15 };
const FIRE = [PadButton.A, PadButton.RB, PadButton.RT];

/** Rescales what lies outside the dead zone, so that a slight push is a slow move. */
function stick(x = 0, y = 0): Point {
  const length = lengthOf(x, y);
  const scale = length > DEAD_ZONE ? Math.min(1, (length - DEAD_ZONE) / (1 - DEAD_ZONE)) / length : 0;
  return { x: x * scale, y: y * scale };
}

/** Some browsers offer no gamepads over plain http, and a frame's parent may forbid them. */
function lastTouched(): Gamepad | undefined {
  const pads = optional(() => [...navigator.getGamepads()]) ?? [];
  const standard = pads.filter((pad): pad is Gamepad => pad?.mapping === "standard");
  return standard.sort((a, b) => b.timestamp - a.timestamp)[0];
}

/** The standard gamepad that was touched last. It sends no events, so call `poll` in every frame. */
export class Pad {
  move: Point = { x: 0, y: 0 };
  aim: Point = { x: 0, y: 0 };
  /** Start went down at the last poll. */
  started = false;
  #held = new Set<number>();
  /** Pressed since the last tick, so that a tap between two ticks still counts. */
  readonly #tapped = new Set<number>();

  get fire(): boolean {
    return FIRE.some((button) => this.isDown(button));
  }

  get inUse(): boolean {
    return this.#held.size > 0 || [this.move, this.aim].some(({ x, y }) => x !== 0 || y !== 0);
  }

  poll(): void {
    const { buttons = [], axes = [] } = lastTouched() ?? {};
    const held = new Set(buttons.flatMap(({ pressed }, button) => (pressed ? button : [])));
    for (const button of held) if (!this.#held.has(button)) this.#tapped.add(button);
    this.started = held.has(START) && !this.#held.has(START);
    this.#held = held;
    const [up, down, left, right] = Object.values(CROSS).map((button) => Number(held.has(button)));
    const cross = { x: right - left, y: down - up };
    this.move = cross.x || cross.y ? cross : stick(axes[0], axes[1]);
    this.aim = stick(axes[2], axes[3]);
  }

  isDown(button: number): boolean {
    return this.#held.has(button) || this.#tapped.has(button);
  }

  endTick(): void {
    this.#tapped.clear();
  }
}

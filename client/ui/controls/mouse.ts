import type { Point } from "../../../shared/space/vector.ts";

/** Bits of `PointerEvent.buttons`. */
const LEFT_BUTTON = 1;
const RIGHT_BUTTON = 2;

/** The mouse or pen over the world. With a weapon the left button fires and the right one moves; without, both move. */
export class Mouse {
  /** In CSS pixels; null until it has moved. */
  position: Point | null = null;
  movedAtMs = Number.NEGATIVE_INFINITY;
  #firing = false;
  #clicked = false;

  constructor(surface: HTMLElement, armed: boolean, onGoal: (at: Point) => void, signal: AbortSignal) {
    let dragging = false;
    // A second button pressed during a drag arrives as a move, so every event is read the same way.
    const read = (event: PointerEvent): void => {
      if (event.pointerType === "touch") return;
      const pressedOnWorld = event.type === "pointerdown" && event.target === surface;
      dragging = event.buttons !== 0 && (dragging || pressedOnWorld);
      const buttons = dragging ? event.buttons : 0;
      const left = (buttons & LEFT_BUTTON) !== 0;
      const steering = (buttons & RIGHT_BUTTON) !== 0 || (left && (!armed || event.shiftKey));
      this.position = { x: event.clientX, y: event.clientY };
      this.movedAtMs = event.timeStamp;
      this.#firing = left && armed && !event.shiftKey;
      this.#clicked ||= this.#firing;
      if (steering) onGoal(this.position);
    };
    for (const type of ["pointerdown", "pointermove", "pointerup", "pointercancel"] as const)
      addEventListener(type, read, { signal });
    surface.addEventListener("contextmenu", (event) => event.preventDefault(), { signal });
  }

  get fire(): boolean {
    return this.#firing || this.#clicked;
  }

  endTick(): void {
    this.#clicked = false;
  }

  release(): void {
    this.#firing = this.#clicked = false;
  }
}

import { lengthOf, limitLength, type Point } from "../../../shared/space/vector.ts";
import { h } from "../dom.ts";

const REACH_PX = 48;
/** A finger that strays less than this, and lifts sooner than `TAP_MS`, has tapped. */
const SLOP_PX = 10;
const TAP_MS = 400;

/** A stick that appears under the finger. */
class Stick {
  readonly element: HTMLElement;
  /** No longer than 1. */
  value: Point = { x: 0, y: 0 };
  touch: (Point & { id: number; atMs: number; dragged: boolean }) | null = null;
  readonly #knob = h("div", { class: "knob" });

  constructor(side: string, label: string) {
    this.element = h("div", { class: `stick ${side}` }, h("span", {}, label), this.#knob);
  }

  drag({ clientX, clientY }: PointerEvent): void {
    const { touch } = this;
    if (!touch) return;
    const pull = { x: clientX - touch.x, y: clientY - touch.y };
    touch.dragged ||= lengthOf(pull.x, pull.y) > SLOP_PX;
    if (!touch.dragged) return;
    const { x, y } = limitLength(pull, REACH_PX);
    // The base follows a finger that overshoots, so that turning back takes effect at once.
    Object.assign(touch, { x: clientX - x, y: clientY - y });
    this.value = { x: x / REACH_PX, y: y / REACH_PX };
    this.element.classList.add("held");
    Object.assign(this.element.style, { left: `${touch.x}px`, top: `${touch.y}px` });
    this.#knob.style.translate = `${x}px ${y}px`;
  }

  release(): void {
    this.touch = null;
    this.value = { x: 0, y: 0 };
    this.element.classList.remove("held");
    Object.assign(this.element.style, { left: "", top: "" });
    this.#knob.style.translate = "";
  }
}

/** A drag on the left half moves and one on the right half aims and fires. A tap anywhere sets a goal. */
export class TouchSticks {
  readonly element: HTMLElement;
  readonly #move = new Stick("left", "move");
  readonly #aim = new Stick("right", "fire");

  constructor(surface: HTMLElement, armed: boolean, onGoal: (at: Point) => void, signal: AbortSignal) {
    this.element = h("div", { class: "sticks", "aria-hidden": "true" }, this.#move.element, armed && this.#aim.element);
    const stickOf = ({ pointerId }: PointerEvent) =>
      [this.#move, this.#aim].find(({ touch }) => touch?.id === pointerId);
    const begin = ({ pointerType, pointerId: id, clientX: x, clientY: y, timeStamp: atMs }: PointerEvent): void => {
      const stick = armed && x > surface.clientWidth / 2 ? this.#aim : this.#move;
      if (pointerType === "touch") stick.touch ??= { id, x, y, atMs, dragged: false };
    };
    const end = (event: PointerEvent): void => {
      const stick = stickOf(event);
      const touch = stick?.touch;
      if (touch && !touch.dragged && event.type === "pointerup" && event.timeStamp - touch.atMs < TAP_MS) onGoal(touch);
      stick?.release();
    };
    surface.addEventListener("pointerdown", begin, { signal });
    addEventListener("pointermove", (event) => stickOf(event)?.drag(event), { signal });
    for (const type of ["pointerup", "pointercancel"] as const) addEventListener(type, end, { signal });
  }

  get move(): Point {
    return this.#move.value;
  }

  get aim(): Point {
    return this.#aim.value;
  }

  release(): void {
    this.#move.release();
    this.#aim.release();
  }
}

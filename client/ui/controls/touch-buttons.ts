import { h } from "../dom.ts";
import { titleOf } from "../wording.ts";

/** The mode's buttons on a touch screen. Each is down for as long as a finger is on it, whatever the others do. */
export class TouchButtons {
  readonly element = h("div", { class: "touch-buttons" });
  /** By pointer. */
  readonly #held = new Map<number, { name: string; button: HTMLElement }>();
  /** Pressed since the last tick, so that a tap between two ticks still counts. */
  readonly #tapped = new Set<string>();

  constructor(names: readonly string[], signal: AbortSignal) {
    for (const name of names) {
      const button = this.element.appendChild(h("button", { type: "button", tabindex: "-1" }, titleOf(name)));
      button.addEventListener("pointerdown", (event) => {
        // It must not take the focus, or a keyboard's Space would go to it.
        event.preventDefault();
        this.#held.set(event.pointerId, { name, button });
        this.#tapped.add(name);
        button.classList.add("held");
      });
      button.addEventListener("contextmenu", (event) => event.preventDefault());
      // A screen reader sends only a click.
      button.addEventListener("click", ({ detail }) => detail === 0 && this.#tapped.add(name));
    }
    for (const type of ["pointerup", "pointercancel"] as const)
      addEventListener(type, ({ pointerId }) => this.#lift(pointerId), { signal });
  }

  isDown(name: string): boolean {
    return this.#tapped.has(name) || [...this.#held.values()].some((held) => held.name === name);
  }

  endTick(): void {
    this.#tapped.clear();
  }

  release(): void {
    for (const pointer of this.#held.keys()) this.#lift(pointer);
    this.#tapped.clear();
  }

  #lift(pointer: number): void {
    this.#held.get(pointer)?.button.classList.remove("held");
    this.#held.delete(pointer);
  }
}

import type { Point } from "../../../shared/space/vector.ts";

/** Keys go by position, so WASD is the same four keys on every layout. In the order up, left, down, right. */
const MOVE_KEYS = [
  ["KeyW", "KeyA", "KeyS", "KeyD"],
  ["ArrowUp", "ArrowLeft", "ArrowDown", "ArrowRight"],
];
const AIM_KEYS = [["KeyI", "KeyJ", "KeyK", "KeyL"]];
const FIRE_KEY = "Space";
const GAME_KEYS = new Set([...MOVE_KEYS.flat(), ...AIM_KEYS.flat(), FIRE_KEY]);

/** Whether a key press is meant for the browser, a dialog or the control that has the focus. */
export function isForPage({ target, code, ctrlKey, metaKey, altKey }: KeyboardEvent): boolean {
  if (ctrlKey || metaKey || altKey || document.querySelector("dialog[open]")) return true;
  // A dialog that has just closed keeps the focus until the next frame.
  if (!(target instanceof Element) || target.closest("dialog")) return false;
  if (target.matches("input[type=range]")) return code.startsWith("Arrow");
  return target.matches("button, [type=checkbox]") ? code === FIRE_KEY : target.matches("input, select");
}

/** A key's name as a shortcut, in lower case. Letters go by what they type, unless the game needs their position. */
export function shortcutOf({ key, code, defaultPrevented }: KeyboardEvent): string {
  const isFreeLetter = /^[a-z]$/i.test(key) && !GAME_KEYS.has(code) && !defaultPrevented;
  const name = isFreeLetter ? key : code.replace(/^Key|^Numpad/, "");
  return name.toLowerCase();
}

/** The game keys that are down. */
export class Keyboard {
  readonly #held = new Set<string>();
  /** Pressed since the last tick, so that a tap between two ticks still counts. */
  readonly #tapped = new Set<string>();

  /** `buttonKeys` are those of the mode's own buttons. */
  constructor(buttonKeys: readonly string[], signal: AbortSignal) {
    const taken = new Set([...GAME_KEYS, ...buttonKeys]);
    const press = (event: KeyboardEvent): void => {
      // macOS sends no key-up while Command is down.
      if (event.metaKey) this.release();
      if (!taken.has(event.code) || isForPage(event)) return;
      event.preventDefault();
      this.#held.add(event.code);
      if (!event.repeat) this.#tapped.add(event.code);
    };
    addEventListener("keydown", press, { signal });
    addEventListener("keyup", ({ code }) => this.#held.delete(code), { signal });
  }

  get move(): Point {
    return this.#direction(MOVE_KEYS);
  }

  get aim(): Point {
    return this.#direction(AIM_KEYS);
  }

  get fire(): boolean {
    return this.isDown(FIRE_KEY);
  }

  isDown(code: string): boolean {
    return this.#held.has(code) || this.#tapped.has(code);
  }

  endTick(): void {
    this.#tapped.clear();
  }

  release(): void {
    this.#held.clear();
    this.#tapped.clear();
  }

  #direction(sets: string[][]): Point {
    const [up, left, down, right] = [0, 1, 2, 3].map((way) => Number(sets.some((keys) => this.isDown(keys[way]))));
    return { x: right - left, y: down - up };
  }
}

import type { ReplayPlayer } from "../../net/replay-player.ts";
import { h, setText } from "../dom.ts";
import { iconButton, setIcon } from "../icons.ts";
import { clockOf } from "../wording.ts";

const SPEEDS = [0.25, 0.5, 1, 2, 4];

/** Pause, seek and speed for a replay. */
export class ReplayBar {
  readonly element: HTMLElement;
  readonly #player: ReplayPlayer;
  readonly #toggle = iconButton("pause", "Pause", () => this.toggle());
  readonly #slider = h("input", { type: "range", min: "0", step: "any", "aria-label": "Position" });
  readonly #time = h("span", { class: "time" });
  /** A drag asks for many positions in each frame, and only the last is worth the seek. */
  #wantedMs: number | undefined;

  constructor(player: ReplayPlayer) {
    this.#player = player;
    this.#slider.max = String(player.durationMs);
    this.#slider.addEventListener("input", () => {
      this.#wantedMs = this.#slider.valueAsNumber;
    });
    const speed = h("select", { "aria-label": "Speed" });
    speed.append(...SPEEDS.map((value) => new Option(`${value}×`, String(value), false, value === player.speed)));
    // A menu with the focus swallows the shortcuts. Only someone who came by keyboard needs it to stay.
    let byPointer = false;
    speed.addEventListener("pointerdown", () => {
      byPointer = true;
    });
    speed.addEventListener("change", () => {
      player.speed = Number(speed.value);
      if (byPointer) speed.blur();
      byPointer = false;
    });
    this.element = h("div", { class: "bar replay" }, this.#toggle, this.#slider, this.#time, speed);
  }

  get #ended(): boolean {
    return this.#player.positionMs >= this.#player.durationMs;
  }

  toggle(): void {
    this.#player.paused = !this.#ended && !this.#player.paused;
    if (this.#ended) this.#player.seek(0);
  }

  skip(ms: number): void {
    this.#wantedMs = (this.#wantedMs ?? this.#player.positionMs) + ms;
  }

  /** Call it before each frame. */
  update(): void {
    const player = this.#player;
    if (this.#wantedMs !== undefined) player.seek(this.#wantedMs);
    this.#wantedMs = undefined;
    if (this.#ended) setIcon(this.#toggle, "play", "Play again");
    else setIcon(this.#toggle, player.paused ? "play" : "pause", player.paused ? "Play" : "Pause");
    const time = `${clockOf(player.positionMs / 1000)} / ${clockOf(player.durationMs / 1000)}`;
    this.#slider.valueAsNumber = player.positionMs;
    this.#slider.ariaValueText = time;
    setText(this.#time, player.truncated ? `${time} (cut short)` : time);
  }
}

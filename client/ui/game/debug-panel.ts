import type { Correction, Scene } from "../../net/scene.ts";
import { DEBUG_COLORS } from "../../render/palette.ts";
import { emblem, h, setText, show } from "../dom.ts";
import type { HudState } from "./hud-state.ts";

const KEEP_MS = 2000;

/** The figures and the switch that go with the debug overlay. */
export class DebugPanel {
  readonly element: HTMLElement;
  /** Shows and hides the overlay; it belongs in the menu. */
  readonly switch: HTMLElement;
  readonly #on = h("input", { type: "checkbox" });
  readonly #figures = h("pre");
  readonly #source: { scene: Scene; pingMs?: number };
  #corrections: (Correction & { atMs: number })[] = [];
  #framesAtMs: number[] = [];

  constructor(source: { scene: Scene; pingMs?: number }, on: boolean) {
    this.#source = source;
    this.#on.checked = on;
    this.switch = h("label", { class: "check" }, this.#on, "Show the netcode's debug overlay");
    const seams = h("input", { type: "checkbox", checked: "" });
    seams.addEventListener("change", () => {
      source.scene.seams = seams.checked;
    });
    // Left focused by a click, the box would take the keys from the game.
    seams.addEventListener("click", ({ detail }) => detail > 0 && seams.blur());
    this.#on.addEventListener("change", () => {
      source.scene.seams = seams.checked = true;
    });
    source.scene.onCorrection = (correction) => {
      if (correction.distance > 0) this.#corrections.push({ ...correction, atMs: performance.now() });
      this.#corrections = this.#corrections.slice(-64);
    };
    const legend = Object.entries(DEBUG_COLORS).map(([name, color]) => h("li", {}, emblem(0, color), name));
    const toggle = h("label", { class: "check" }, seams, "Seam handling");
    this.element = h("div", { class: "debug", hidden: "" }, this.#figures, h("ul", {}, ...legend), toggle);
  }

  /** Call it once a frame. Gives the recent corrections, or null while the overlay is off. */
  countFrame(nowMs: number): readonly Correction[] | null {
    this.#framesAtMs = [...this.#framesAtMs.filter((atMs) => nowMs - atMs < 1000), nowMs];
    this.#corrections = this.#corrections.filter(({ atMs }) => nowMs - atMs < KEEP_MS);
    return this.#on.checked ? this.#corrections : null;
  }

  update({ state, frame, focus }: HudState): void {
    show(this.element, this.#on.checked);
    if (!this.#on.checked) return;
    const { scene, pingMs } = this.#source;
    const worst = Math.max(0, ...this.#corrections.map(({ distance }) => distance));
    const lines = {
      ping: pingMs === undefined ? "-" : `${pingMs} ms`,
      delay: `${Math.round(scene.delayMs)} ms (jitter ${Math.round(scene.jitterMs)})`,
      corrections: `${this.#corrections.length} (max ${worst.toFixed(1)})`,
      tick: `${state.tick}, ${this.#framesAtMs.length} fps`,
      "in view": `${frame.players.length} of ${state.playerCount}`,
      position: focus ? `${Math.round(focus.x)}, ${Math.round(focus.y)}` : "-",
    };
    setText(
      this.#figures,
      Object.entries(lines)
        .map(([label, value]) => label.padEnd(12) + value)
        .join("\n"),
    );
  }
}

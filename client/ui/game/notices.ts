import { h } from "../dom.ts";
import type { HudState } from "./hud-state.ts";

const SHOWN_MS = 4000;
const MAX_SHOWN = 3;

/** Lines that come and go: the mode's announcements, and the page's own. */
export class Notices {
  readonly element = h("div", { class: "notices", role: "log" });
  /** By source. A notice that was there before the first look is old news. */
  readonly #counts = new WeakMap<object, number>();

  say(text: string, personal = false): void {
    if (!text || this.element.lastChild?.textContent === text) return;
    const line = this.element.appendChild(h("p", personal ? { class: "personal" } : {}, text));
    if (this.element.children.length > MAX_SHOWN) this.element.firstChild?.remove();
    setTimeout(() => line.remove(), SHOWN_MS);
  }

  /** Returns whether the mode said something to this player alone. */
  update({ state, own }: HudState): boolean {
    if (this.#isNew(state)) this.say(state.notice);
    if (!own || !this.#isNew(own)) return false;
    this.say(own.notice, true);
    return true;
  }

  #isNew(source: { noticeCount: number }): boolean {
    const before = this.#counts.get(source) ?? source.noticeCount;
    this.#counts.set(source, source.noticeCount);
    return before !== source.noticeCount;
  }
}

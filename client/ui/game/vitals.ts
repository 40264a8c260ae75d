import type { EffectLook } from "../../../shared/sim/rules.ts";
import { css } from "../../render/palette.ts";
import { h, setText, show } from "../dom.ts";
import { KeyedList } from "../keyed-list.ts";
import type { HudState } from "./hud-state.ts";

const LOW_HEALTH = 35;

/** The health and effects of the local player, or of the one being followed. */
export class Vitals {
  readonly #bar = h("i");
  readonly #figure = h("b");
  readonly #health = h(
    "div",
    { class: "health", role: "meter", "aria-label": "Health" },
    this.#figure,
    h("span", {}, this.#bar),
  );
  readonly #effects = new KeyedList<EffectLook>(
    h("ul", { class: "effects", "aria-label": "Effects" }),
    ({ label }) => label,
    ({ label, color }) => {
      const element = h("li", {}, label);
      element.style.setProperty("--tint", css(color));
      return { element };
    },
  );
  readonly element = h("div", { class: "vitals" }, this.#effects.element, this.#health);

  update({ focus, rules, state }: HudState): void {
    show(this.element, focus?.alive && state.phase !== "finished");
    if (!focus) return;
    const { health, effects } = focus;
    show(this.#health, rules.weapon || health < 100);
    setText(this.#figure, String(health));
    this.#health.ariaValueNow = String(health);
    this.#health.classList.toggle("low", health <= LOW_HEALTH);
    this.#bar.style.width = `${health}%`;
    this.#effects.show(effects.flatMap((name) => rules.effects?.[name] ?? []));
  }
}

import type { MatchState } from "../../../shared/protocol/state.ts";
import { button, h, setText } from "../dom.ts";
import { iconButton } from "../icons.ts";
import type { Director } from "./director.ts";
import type { HudState } from "./hud-state.ts";

/** Lets a spectator, or the viewer of a replay, choose whom to follow. */
export class WatchBar {
  readonly element: HTMLElement;
  readonly #director: Director;
  readonly #subject = h("bdi", { role: "status", "aria-label": "Watching" });

  constructor(director: Director, source: { state: MatchState }, onTakeSeat: (() => void) | undefined) {
    this.#director = director;
    this.element = h(
      "div",
      { class: "bar watch" },
      iconButton("previous", "Previous player", () => director.cycle(source.state, -1)),
      this.#subject,
      iconButton("next", "Next player", () => director.cycle(source.state, 1)),
      onTakeSeat && button("Join in", onTakeSeat, { class: "primary" }),
    );
  }

  update({ state, focus }: HudState): void {
    const { camera, followed } = this.#director;
    setText(
      this.#subject,
      camera === "map" ? "Whole map" : (focus?.name ?? state.scores.get(followed)?.name ?? "Nobody"),
    );
  }
}

import type { Session } from "../../net/session.ts";
import { h, show } from "../dom.ts";
import { iconButton, setIcon } from "../icons.ts";
import type { Director } from "./director.ts";
import { synth } from "./synth.ts";

/** The buttons in the corner: menu, sound, camera, and pause for a room's owner. */
export class Toolbar {
  readonly element: HTMLElement;
  readonly #director: Director;
  readonly #session: Session | undefined;
  readonly #sound = iconButton("sound", "Mute", () => synth.toggleMute());
  readonly #camera = iconButton("map", "Show the whole map", () => this.#director.toggleCamera());
  readonly #pause = iconButton("pause", "Pause the match", () => this.togglePause());

  constructor(director: Director, session: Session | undefined, onMenu: () => void) {
    this.#director = director;
    this.#session = session;
    const menu = iconButton("menu", "Menu", onMenu);
    this.element = h("nav", { class: "toolbar", "aria-label": "Game" }, menu, this.#sound, this.#camera, this.#pause);
  }

  togglePause(): void {
    const session = this.#session;
    if (this.#mayPause) session?.send("pause", session.state.phase !== "paused");
  }

  get #mayPause(): boolean {
    const session = this.#session;
    return session !== undefined && session.state.owner === session.id && !session.scene.rules.endless;
  }

  update(): void {
    if (synth.muted) setIcon(this.#sound, "muted", "Unmute");
    else setIcon(this.#sound, "sound", "Mute");
    if (this.#director.camera === "map") setIcon(this.#camera, "follow", "Follow the ship");
    else setIcon(this.#camera, "map", "Show the whole map");
    const phase = this.#session?.state.phase;
    show(this.#pause, this.#mayPause && (phase === "playing" || phase === "countdown"));
  }
}

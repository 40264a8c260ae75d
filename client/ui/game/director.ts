import type { MatchState } from "../../../shared/protocol/state.ts";
import type { DrawnPlayer, Frame } from "../../net/frame.ts";
import type { CameraMode } from "../../render/camera.ts";

/** Chooses the camera, and for someone who only watches, whom it follows. */
export class Director {
  camera: CameraMode;
  /** The id that a watcher follows, or followed last. */
  followed = "";
  /** Null for a player. It is told each change of whom the view is centred on, with "" for the whole map. */
  readonly #onWatch: ((id: string) => void) | null;
  #told = "";

  constructor(camera: CameraMode, onWatch: ((id: string) => void) | null) {
    this.camera = camera;
    this.#onWatch = onWatch;
  }

  toggleCamera(): void {
    this.camera = this.camera === "map" ? "follow" : "map";
  }

  /** Follows the next player, or with -1 the one before. */
  cycle(state: MatchState, step: 1 | -1): void {
    const ids = [...new Set([...state.scores.keys(), ...(state.players?.keys() ?? [])])].sort();
    const place = ids.indexOf(this.followed);
    if (this.camera === "follow" || place < 0) this.followed = ids.at(place + step) ?? ids[0] ?? "";
    this.camera = "follow";
  }

  /** The player at the centre of attention in this frame. */
  focus(state: MatchState, { self, players }: Frame): DrawnPlayer | null {
    if (!this.#onWatch) return self;
    const following = this.camera === "follow";
    if (following && !state.scores.has(this.followed) && !state.players?.has(this.followed)) {
      const [leader] = [...state.scores.entries()].sort(([, a], [, b]) => b.score - a.score);
      this.followed = leader?.[0] ?? "";
    }
    const wanted = following ? this.followed : "";
    if (wanted !== this.#told) this.#onWatch(wanted);
    this.#told = wanted;
    return players.find(({ id }) => id === wanted) ?? null;
  }
}

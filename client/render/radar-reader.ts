import { type Blip, decodeRadar, type Radar } from "../../shared/protocol/radar.ts";
import { sightOf } from "../../shared/protocol/sight.ts";
import type { MatchState } from "../../shared/protocol/state.ts";
import type { Space } from "../../shared/space/space.ts";
import type { Circle } from "../../shared/space/vector.ts";

/** Decodes `state.radar` only when it changes. */
export class RadarReader {
  #text = "";
  #radar: Radar | null = null;

  read(state: MatchState): Radar | null {
    if (state.radar !== this.#text) this.#radar = decodeRadar(state.radar, state.map);
    this.#text = state.radar;
    return this.#radar;
  }

  /** The blips that stand for players who are not drawn. */
  unseen(state: MatchState, space: Space, focus: Circle | null): Blip[] {
    if ((state.players?.size ?? 0) >= state.playerCount) return [];
    const blips = this.read(state)?.blips ?? [];
    return focus
      ? blips.filter((blip) => space.distance(focus, blip) > sightOf(state.sightRadius, focus.radius))
      : blips;
  }
}

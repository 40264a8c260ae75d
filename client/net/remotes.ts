import { PLAYER_RADIUS } from "../../shared/map/scale.ts";
import { recordX, recordY } from "../../shared/protocol/motion.ts";
import type { ThingState } from "../../shared/protocol/state.ts";
import { turnBetween } from "../../shared/space/exact.ts";
import type { Space } from "../../shared/space/space.ts";
import type { Frame } from "./frame.ts";
import { drawnPlayer, type PlayerSample, reportChanges } from "./player-sample.ts";
import { type Sample, Track } from "./track.ts";

interface ThingSample extends Sample {
  kind: string;
  team: number;
}

/** A track with no sample for this long is dropped, in case nobody draws. */
const FORGET_TICKS = 90;

/** The bodies that the server moves: other players, and things. */
export class Remotes {
  readonly #space: Space;
  readonly #players = new Map<string, Track<PlayerSample>>();
  readonly #things = new Map<string, Track<ThingSample>>();
  readonly #drawn = new WeakSet<Track<Sample>>();
  #cutTick = Number.NaN;
  #latestTick = 0;

  constructor(space: Space) {
    this.#space = space;
  }

  /** Call it before a patch's bodies. */
  beginPatch(tick: number): void {
    for (const tracks of [this.#players, this.#things]) {
      for (const [id, track] of tracks) if (tick - track.latest.tick > FORGET_TICKS) tracks.delete(id);
    }
    this.#latestTick = tick;
    if (Number.isNaN(this.#cutTick)) this.cut();
  }

  /** The camera cuts to a new place with this patch, so what it brings into view cannot wait for the drawn tick. */
  cut(): void {
    this.#cutTick = this.#latestTick;
  }

  receivePlayer(space: Space, sample: PlayerSample): void {
    push(this.#players, space, sample.id, sample);
  }

  receiveThing(space: Space, id: string, record: ThingState, kind: string): void {
    const tick = this.#latestTick;
    const { vx, vy, team } = record;
    const x = recordX(this.#space, record, tick);
    const y = recordY(this.#space, record, tick);
    push(this.#things, space, id, { tick, life: 0, x, y, vx, vy, kind, team });
  }

  draw(space: Space, frame: Frame, elapsedMs: number, snapped: boolean): void {
    const { tick, events } = frame;
    for (const [id, track] of this.#players) {
      if (!this.#isShown(this.#players, id, track, tick)) continue;
      const { life } = track.current;
      const position = track.advance(space, tick, elapsedMs, (before, after) =>
        reportChanges(before, after, after, events),
      );
      const { current, next } = track;
      const jumped = snapped || life !== current.life || !this.#drawn.has(track);
      const player = drawnPlayer(current, this.#space.confine(position, PLAYER_RADIUS), jumped);
      if (next) {
        const progress = Math.max(0, tick - current.tick) / (next.tick - current.tick);
        player.aim += turnBetween(current.aim, next.aim) * progress;
      }
      this.#drawn.add(track);
      frame.players.push(player);
    }
    for (const [id, track] of this.#things) {
      if (!this.#isShown(this.#things, id, track, tick)) continue;
      const { x, y } = this.#space.confine(track.advance(space, tick, elapsedMs));
      const { kind, team, vx, vy } = track.current;
      frame.things.push({ id, kind, team, x, y, vx, vy, radius: PLAYER_RADIUS, shown: {}, jumped: false });
    }
  }

  /** A body shows from its first sample to its last, on the drawn timeline; those of a cut show at once. */
  #isShown(tracks: Map<string, unknown>, id: string, track: Track<Sample>, tick: number): boolean {
    const gone = track.latest.tick < this.#latestTick && tick > track.latest.tick;
    if (gone) tracks.delete(id);
    return !gone && track.current.tick <= Math.max(tick, this.#cutTick);
  }
}

function push<S extends Sample>(tracks: Map<string, Track<S>>, space: Space, id: string, sample: S): void {
  const track = tracks.get(id);
  if (track) track.push(space, sample);
  else tracks.set(id, new Track(sample));
}

import { TICK_MS } from "../../shared/sim/constants.ts";
import { turnBetween } from "../../shared/space/exact.ts";
import type { Space } from "../../shared/space/space.ts";
import { clamp, lengthOf } from "../../shared/space/vector.ts";
import { playerBend, thingBend } from "./bend.ts";
import type { Frame } from "./frame.ts";
import { type RemoteBody, RemoteSet } from "./remote-body.ts";
import {
  type BodySample,
  drawnPlayer,
  drawnThing,
  type PlayerSample,
  reportChanges,
  type ThingSample,
  thingRests,
} from "./samples.ts";
import { MAX_PLAYBACK_RATE, type Pose } from "./track.ts";

/** The clocks of one frame. */
export interface Moment {
  /** Where the others are interpolated, now and in the frame before. */
  tick: number;
  lastTick: number;
  /** Where the local player is predicted. */
  localTick: number;
  elapsedMs: number;
}

/** A body that is barely near catches up as if it were this near. */
const LEAST_URGENCY = 0.3;
/** A body falls back by playing slower: a little if it drifts, and more if it is about to be among other players. */
const LEAST_SLOWING = 0.15;
const MOST_SLOWING = 0.4;
const SLOWING_FOR_SPEED = 1 / 40;

/** The bodies that the server moves: other players, and things. */
export class Remotes {
  readonly players = new RemoteSet<string, PlayerSample>({ bend: playerBend });
  readonly things = new RemoteSet<string, ThingSample>({ bend: thingBend, rests: thingRests });

  endPatch(tick: number): void {
    this.players.endPatch(tick);
    this.things.endPatch(tick);
  }

  cut(): void {
    this.players.cut();
    this.things.cut();
  }

  /** `space` takes the offsets, and `bounds` confines. They differ only while seam handling is switched off. */
  draw(space: Space, bounds: Space, frame: Frame, moment: Moment): void {
    const { tick, events, skipped } = frame;
    const poseOf = (body: RemoteBody<BodySample>): Pose => {
      if (skipped) body.track.cut();
      return body.track.draw(space, tickToDraw(space, body, moment, skipped), moment.elapsedMs);
    };
    this.players.forEachShown(tick, (body) => {
      body.play(tick, (before, after) => reportChanges(before, after, after, events));
      const { current, next } = body;
      const player = drawnPlayer(bounds, current, poseOf(body));
      if (next) {
        const progress = Math.max(0, tick - current.tick) / (next.tick - current.tick);
        player.aim += turnBetween(current.aim, next.aim) * progress;
      }
      frame.players.push(player);
    });
    this.things.forEachShown(tick, (body) => {
      body.play(tick);
      frame.things.push(drawnThing(bounds, body.current, poseOf(body)));
    });
  }
}

/**
 * A body passes between interpolation and prediction by playing its own path faster or slower. So it is never drawn
 * where it will not be, as it would be by a blend of two positions, which can lie inside a wall.
 */
function tickToDraw(
  space: Space,
  { track, nearness }: RemoteBody<BodySample>,
  moment: Moment,
  skipped: boolean,
): number {
  const { tick, lastTick, elapsedMs } = moment;
  const { drawnTick, pose } = track;
  const localTick = Math.max(tick, moment.localTick);
  const wanted = tick + nearness * (localTick - tick);
  if (!pose || skipped || (nearness === 0 && drawnTick <= lastTick)) return wanted;
  const speed = lengthOf(pose.vx, pose.vy);
  const waits = speed === 0 && space.distance(track.at(space, drawnTick), track.at(space, wanted)) === 0;
  if (waits && wanted >= drawnTick) return wanted;
  const fastest = 1 + (MAX_PLAYBACK_RATE - 1) * Math.max(nearness, LEAST_URGENCY);
  const slowest = 1 - clamp(speed * SLOWING_FOR_SPEED, LEAST_SLOWING, MOST_SLOWING);
  const reached = clamp(wanted, drawnTick + slowest * (tick - lastTick), drawnTick + (fastest * elapsedMs) / TICK_MS);
  return clamp(reached, tick, localTick);
}

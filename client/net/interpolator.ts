import { TICK_MS } from "../../shared/sim/constants.ts";
import { type BoundsOptions, Space } from "../../shared/space/space.ts";
import type { Point } from "../../shared/space/vector.ts";
import { RemoteSet } from "./remote-body.ts";
import { Timeline } from "./timeline.ts";
import type { Waypoint } from "./track.ts";

/** Where a server has a body. Change `life` when the body is put somewhere else, so that it is not drawn gliding there. */
export interface SyncedPosition extends Point {
  life?: number;
}

export interface SmoothPosition extends Point {
  /** It has just appeared or changed its `life`, or drawing has skipped ahead: draw no trail up to here. */
  jumped: boolean;
}

/**
 * Turns any server's snapshots of a wrapped world into smooth positions, the short way round. It draws just far enough
 * in the past for the snapshots' rate and jitter, as the game's own client does.
 */
export class Interpolator<Id = string> {
  /** For `copies` and `nearestCopy`. */
  readonly space: Space;
  readonly #timeline = new Timeline();
  readonly #bodies = new RemoteSet<Id, Waypoint>();

  /** `space` is a `Space`, or the bounds to make one from. */
  constructor(space: BoundsOptions) {
    this.space = new Space(space);
  }

  /**
   * Takes every body's position as of `timeMs` on the server's clock. A body that is left out has gone. A snapshot that
   * is no newer than the last is ignored. `nowMs` is when it arrived, on the clock that `positions` is called by.
   */
  add(timeMs: number, positions: Iterable<readonly [Id, SyncedPosition]>, nowMs = performance.now()): void {
    checkFinite("timeMs", timeMs);
    checkFinite("nowMs", nowMs);
    const tick = timeMs / TICK_MS;
    if (tick <= this.#bodies.latestTick) return;
    // With no velocity, a body whose snapshots are late waits at a place that the server really gave.
    const waypoints = Array.from(positions, ([id, { x, y, life = 0 }]): [Id, Waypoint] => {
      for (const [name, value] of Object.entries({ x, y, life })) checkFinite(`the ${name} of ${String(id)}`, value);
      return [id, { tick, x, y, vx: 0, vy: 0, heading: 0, life }];
    });
    this.#timeline.receive(tick, nowMs);
    for (const [id, waypoint] of waypoints) this.#bodies.receive(this.space, id, waypoint);
    this.#bodies.endPatch(tick);
  }

  /** Where to draw each body now, inside the space. Call it for every frame. */
  positions(nowMs = performance.now()): Map<Id, SmoothPosition> {
    checkFinite("nowMs", nowMs);
    const positions = new Map<Id, SmoothPosition>();
    if (!Number.isFinite(this.#bodies.latestTick)) return positions;
    const elapsedMs = this.#timeline.advance(nowMs);
    const { tick, snapped } = this.#timeline;
    this.#bodies.forEachShown(tick, (body, id) => {
      body.play(tick);
      if (snapped) body.track.cut();
      const pose = body.track.draw(this.space, tick, elapsedMs);
      positions.set(id, { ...this.space.confine(pose), jumped: pose.jumped });
    });
    return positions;
  }
}

function checkFinite(name: string, value: number): void {
  if (!Number.isFinite(value)) throw new RangeError(`${name} must be a finite number, not ${value}`);
}

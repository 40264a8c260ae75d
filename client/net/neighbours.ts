import { readMover } from "../../shared/protocol/movers.ts";
import type { MatchState } from "../../shared/protocol/state.ts";
import { type Body, blankMover, type Mover } from "../../shared/sim/mover.ts";
import type { Rules } from "../../shared/sim/rules.ts";
import type { ThingBody } from "../../shared/sim/thing-kind.ts";
import type { Space } from "../../shared/space/space.ts";
import { clamp, lengthOf } from "../../shared/space/vector.ts";
import { closestApproach } from "./approach.ts";
import type { RemoteBody } from "./remote-body.ts";
import type { Remotes } from "./remotes.ts";
import { type BodySample, isAlive, type PlayerSample, type ThingSample } from "./samples.ts";

/** A solid body that is predicted with the local player. */
export interface Neighbour {
  remote: RemoteBody<BodySample>;
  body: Mover | ThingBody;
}

interface Scope {
  state: MatchState;
  space: Space;
  rules: Rules;
  remotes: Remotes;
  /** Where interpolation and prediction have got to. */
  othersTick: number;
  localTick: number;
}

type Disc = Body & { radius: number };

/** Bounds the work of a patch in a crowd. */
const MAX_NEIGHBOURS = 32;
/** A body needs about this long to gain its lead, so it begins when a meeting is this far off. */
const HORIZON_TICKS = 20;
/** A body that will pass closer than the first gap is wholly predicted, and beyond the second wholly interpolated. */
const NEAR_UNITS = 48;
const FAR_UNITS = 144;
/** Two bodies that are closer than this are drawn at nearly one moment, or a dribbler would run through its ball. */
const COMPANY_UNITS = 64;

const gapBetween = (space: Space, a: Disc, b: Disc): number => space.distance(a, b) - a.radius - b.radius;
const speedOf = ({ vx, vy }: Body): number => lengthOf(vx, vy);

/**
 * The solid bodies that could come near `self` by the local tick or soon after, and those that are still drawn ahead of
 * the others, as they stand in this patch.
 */
export function findNeighbours(
  { state, space, rules, remotes, othersTick, localTick }: Scope,
  self: Mover,
): Neighbour[] {
  const aheadTicks = Math.max(0, localTick - state.tick);
  const ownSpeed = Math.max(self.speed, speedOf(self));
  const found: { remote: RemoteBody<PlayerSample> | RemoteBody<ThingSample>; gap: number }[] = [];
  const consider = (remote: (typeof found)[number]["remote"], solid: boolean): void => {
    const { latest, track } = remote;
    if (remote.seenTick !== state.tick) return;
    remote.nearness = 0;
    if (!solid) return;
    const gap = gapBetween(space, self, latest) - speedOf(latest) * aheadTicks;
    const reach = FAR_UNITS + ownSpeed * aheadTicks + (ownSpeed + speedOf(latest)) * HORIZON_TICKS;
    if (gap < reach || track.drawnTick > othersTick) found.push({ remote, gap });
  };
  if (rules.solid) for (const remote of remotes.players.bodies.values()) consider(remote, isAlive(remote.latest));
  for (const remote of remotes.things.bodies.values()) consider(remote, remote.latest.ofKind.solid);
  const nearest = found.sort((a, b) => a.gap - b.gap).slice(0, MAX_NEIGHBOURS);
  return nearest.map(({ remote }) => {
    const { latest } = remote;
    if ("kind" in latest) {
      const { kind, x, y, vx, vy, radius, mass } = latest;
      return { remote, body: { kind, x, y, vx, vy, radius, mass } };
    }
    const body = blankMover();
    readMover(state, space, rules, latest.id, body);
    return { remote, body };
  });
}

/** Sets each neighbour's `nearness`, from where it and `self` are predicted to be and to go. */
export function rateNearness(space: Space, self: Mover, neighbours: readonly Neighbour[]): void {
  if (!self.alive) return;
  for (const { remote, body } of neighbours) {
    const gap = closestApproach(space, self, body, HORIZON_TICKS) - self.radius - body.radius;
    remote.nearness = clamp((FAR_UNITS - gap) / (FAR_UNITS - NEAR_UNITS), 0, 1);
  }
  for (const { remote, body } of neighbours.toSorted((a, b) => b.remote.nearness - a.remote.nearness)) {
    if (remote.nearness === 0) continue;
    for (const other of neighbours) {
      const company = clamp(2 * (1 - gapBetween(space, body, other.body) / COMPANY_UNITS), 0, 1);
      other.remote.nearness = Math.max(other.remote.nearness, company * remote.nearness);
    }
  }
}

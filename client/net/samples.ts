import { PLAYER_RADIUS } from "../../shared/map/scale.ts";
import { recordX, recordY } from "../../shared/protocol/motion.ts";
import { readShown } from "../../shared/protocol/shown.ts";
import { PlayerFlag, type PlayerState, type ThingState } from "../../shared/protocol/state.ts";
import { snapHeading } from "../../shared/sim/mover.ts";
import type { Rules } from "../../shared/sim/rules.ts";
import { bodyOfKind, type ThingKind } from "../../shared/sim/thing-kind.ts";
import type { Space } from "../../shared/space/space.ts";
import type { Point } from "../../shared/space/vector.ts";
import type { DrawnBody, DrawnPlayer, DrawnThing, FrameEvent } from "./frame.ts";
import type { Pose, Waypoint } from "./track.ts";

/** A body's record as it stood in one patch. */
export interface BodySample extends Waypoint, Pick<DrawnBody, "id" | "radius" | "team" | "shown"> {
  /** Its place in the server's list, which breaks ties between contacts. Only a solid body has one. */
  order: number;
}

export interface PlayerSample extends BodySample, Pick<DrawnPlayer, "name" | "aim" | "health" | "effects"> {
  flags: number;
}

export interface ThingSample extends BodySample {
  kind: string;
  ofKind: ThingKind;
  mass: number;
}

const NO_EFFECTS: readonly string[] = [];

/** Reads records, which each patch overwrites, into samples that last. */
export class Sampler {
  readonly #space: Space;
  readonly #effectNames: string[];
  readonly #kinds: { kind: string; ofKind: ThingKind }[];

  constructor(space: Space, rules: Rules) {
    this.#space = space;
    this.#effectNames = Object.keys(rules.effects ?? {});
    this.#kinds = Object.keys(rules.things ?? {}).map((kind) => ({ kind, ofKind: bodyOfKind(rules, kind) }));
  }

  player(id: string, record: PlayerState, tick: number): PlayerSample {
    const { name, vx, vy, life, aim, team, health, flags, radius = PLAYER_RADIUS, order = 0, effects: bits } = record;
    const effects = bits === 0 ? NO_EFFECTS : this.#effectNames.filter((_, bit) => bits & (1 << bit));
    const x = recordX(this.#space, record, tick);
    const y = recordY(this.#space, record, tick);
    const heading = snapHeading(record.heading ?? 0);
    const shown = readShown(record);
    return { id, tick, x, y, vx, vy, heading, life, radius, team, shown, order, name, aim, health, flags, effects };
  }

  thing(id: string, record: ThingState, tick: number): ThingSample {
    const { kind, ofKind } = this.#kinds[record.kind];
    const { vx, vy, team, life = 0, radius = ofKind.radius, mass = ofKind.mass, order = 0 } = record;
    const x = recordX(this.#space, record, tick);
    const y = recordY(this.#space, record, tick);
    const shown = readShown(record);
    return { id, tick, x, y, vx, vy, heading: 0, life, radius, team, shown, order, kind, ofKind, mass };
  }
}

/** A solid thing never counts, since each patch must replace what was predicted of it. */
export function thingRests(before: ThingSample, after: ThingSample): boolean {
  const still = before.vx === 0 && before.vy === 0 && after.vx === 0 && after.vy === 0;
  const inPlace = before.x === after.x && before.y === after.y && before.life === after.life;
  const alike = before.radius === after.radius && before.team === after.team && before.shown === after.shown;
  return still && inPlace && alike && before.kind === after.kind && !after.ofKind.solid;
}

export function isAlive(sample: PlayerSample): boolean {
  return (sample.flags & PlayerFlag.dead) === 0;
}

export function drawnPlayer(space: Space, sample: PlayerSample, pose: Pose): DrawnPlayer {
  const { id, name, radius, aim, team, health, effects, flags, shown } = sample;
  return {
    id,
    name,
    x: space.confineX(pose.x, radius),
    y: space.confineY(pose.y, radius),
    vx: pose.vx,
    vy: pose.vy,
    radius,
    aim,
    heading: pose.heading,
    team,
    health,
    effects,
    shown,
    alive: isAlive(sample),
    bot: (flags & PlayerFlag.bot) !== 0,
    away: (flags & PlayerFlag.away) !== 0,
    local: false,
    jumped: pose.jumped,
  };
}

export function drawnThing(space: Space, { id, kind, radius, team, shown }: ThingSample, pose: Pose): DrawnThing {
  const { vx, vy, jumped } = pose;
  return { id, kind, x: space.confineX(pose.x), y: space.confineY(pose.y), vx, vy, radius, team, shown, jumped };
}

/** Adds the events that the change from one sample to the next stands for. */
export function reportChanges(before: PlayerSample, after: PlayerSample, { x, y }: Point, events: FrameEvent[]): void {
  const player = after.id;
  if (after.life !== before.life) events.push({ type: "spawn", player, x: after.x, y: after.y });
  else if (isAlive(before) && !isAlive(after)) events.push({ type: "death", player, x, y });
  else if (after.health < before.health) events.push({ type: "hurt", player, x, y });
  if (after.life !== before.life) return;
  for (const effect of after.effects)
    if (!before.effects.includes(effect)) events.push({ type: "effect", player, effect, x, y });
}

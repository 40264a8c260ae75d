import { PLAYER_RADIUS } from "../../shared/map/scale.ts";
import { recordX, recordY } from "../../shared/protocol/motion.ts";
import { PlayerFlag, type PlayerState } from "../../shared/protocol/state.ts";
import type { Space } from "../../shared/space/space.ts";
import type { Point } from "../../shared/space/vector.ts";
import type { DrawnPlayer, FrameEvent } from "./frame.ts";
import type { Sample } from "./track.ts";

/** A player's record as it stood in one patch. */
export interface PlayerSample extends Sample {
  id: string;
  name: string;
  aim: number;
  team: number;
  health: number;
  flags: number;
  effects: readonly string[];
}

const NO_EFFECTS: readonly string[] = [];

export function samplePlayer(
  space: Space,
  id: string,
  record: PlayerState,
  tick: number,
  effectNames: string[],
): PlayerSample {
  const { name, vx, vy, life, aim, team, health, flags } = record;
  const effects = record.effects === 0 ? NO_EFFECTS : effectNames.filter((_, bit) => record.effects & (1 << bit));
  const x = recordX(space, record, tick);
  const y = recordY(space, record, tick);
  return { id, name, tick, x, y, vx, vy, life, aim, team, health, flags, effects };
}

export function isAlive(sample: PlayerSample): boolean {
  return (sample.flags & PlayerFlag.dead) === 0;
}

export function drawnPlayer(sample: PlayerSample, { x, y }: Point, jumped: boolean): DrawnPlayer {
  const { id, name, vx, vy, aim, team, health, effects, flags } = sample;
  const bot = (flags & PlayerFlag.bot) !== 0;
  const away = (flags & PlayerFlag.away) !== 0;
  return {
    id,
    name,
    x,
    y,
    vx,
    vy,
    aim,
    heading: 0,
    radius: PLAYER_RADIUS,
    shown: {},
    team,
    health,
    effects,
    alive: isAlive(sample),
    bot,
    away,
    local: false,
    jumped,
  };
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

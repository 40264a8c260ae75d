import { writeMotion } from "../protocol/motion.ts";
import { type MatchState, OwnState, PlayerFlag, PlayerState } from "../protocol/state.ts";
import type { Player } from "../sim/player.ts";
import type { Shot } from "../sim/shots.ts";
import type { World } from "../sim/world.ts";
import { clamp } from "../space/vector.ts";
import { type Entry, Layer } from "./layer.ts";

export interface PlayerEntry extends Entry<PlayerState> {
  /** Null for a bot, which has nobody to tell. */
  readonly own: OwnState | null;
  /** Set by the room while the player's connection is down. */
  away: boolean;
  source: Player;
  life: number;
  shot: Shot | null;
  struck: Shot | null;
  notice: object | null;
}

/** Keeps `state.players` and `state.own` in step with a world's players. */
export class PlayerMirror {
  readonly layer: Layer<PlayerEntry>;
  readonly #state: MatchState;
  readonly #effectBits: Map<string, number>;
  readonly #dropOwn = (entry: PlayerEntry): void => void (entry.own && this.#state.own.delete(entry.key));

  constructor(state: MatchState, effectNames: string[]) {
    this.#state = state;
    this.layer = new Layer(state.players);
    this.#effectBits = new Map(effectNames.map((name, index) => [name, 1 << index]));
  }

  sync(world: World, patch: number): void {
    for (const player of world.players) this.write(world, player).seenInPatch = patch;
    this.layer.sweep(patch, this.#dropOwn);
  }

  write(world: World, player: Player): PlayerEntry {
    const entry = this.layer.get(player.id) ?? this.#add(player);
    const { record } = entry;
    const { tick } = this.#state;
    entry.x = player.x;
    entry.y = player.y;
    writeMotion(world.space, record, player, tick);
    // Each match has its own Player, so a new one is a jump too.
    if (entry.source !== player || entry.life !== player.life) record.life = (record.life + 1) & 255;
    entry.source = player;
    entry.life = player.life;
    record.aim = player.input.aim;
    record.flags =
      (player.alive ? 0 : PlayerFlag.dead) | (player.bot ? PlayerFlag.bot : 0) | (entry.away ? PlayerFlag.away : 0);
    record.team = player.team;
    record.health = clamp(Math.ceil(player.health), 0, 100);
    let effects = 0;
    if (player.effects.size > 0) for (const name of player.effects.keys()) effects |= this.#effectBits.get(name) ?? 0;
    record.effects = effects;
    writeShots(entry, player, world.mode.weapon?.speed ?? 0);
    if (entry.own) writeOwn(entry, entry.own, player, tick);
    return entry;
  }

  #add(player: Player): PlayerEntry {
    const record = new PlayerState();
    record.name = player.name;
    const own = player.bot ? null : new OwnState();
    if (own) this.#state.own.set(player.id, own);
    const { id: key, x, y, life } = player;
    const history = { source: player, life, shot: null, struck: null, notice: null };
    return this.layer.add({ key, x, y, record, own, away: false, seenInPatch: 0, removed: false, ...history });
  }
}

function writeShots(entry: PlayerEntry, { lastShot, lastStruck }: Player, shotSpeed: number): void {
  const { record } = entry;
  if (lastShot && lastShot !== entry.shot) {
    record.shotTick = lastShot.firedTick;
    record.shotX = lastShot.x;
    record.shotY = lastShot.y;
    record.shotAim = lastShot.aim;
  }
  if (lastStruck && lastStruck !== entry.struck) {
    record.struckTick = lastStruck.firedTick;
    record.struckDistance = Math.round(lastStruck.lifeTicks * shotSpeed);
  }
  entry.shot = lastShot;
  entry.struck = lastStruck;
}

function writeOwn(entry: PlayerEntry, own: OwnState, player: Player, tick: number): void {
  own.speed = player.speed;
  own.reloadTicks = player.reloadTicks;
  if (player.reloading) own.readyTick = tick + player.reloading.remaining;
  own.respawnTick = player.respawning ? tick + player.respawning.remaining : 0;
  own.hits = player.hits;
  own.score = player.score;
  own.detail = String(player.detail);
  if (player.notice && player.notice !== entry.notice) {
    own.notice = String(player.notice.text);
    own.noticeCount = (own.noticeCount + 1) & 255;
  }
  entry.notice = player.notice;
}

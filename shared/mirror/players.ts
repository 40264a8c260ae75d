import { PLAYER_RADIUS } from "../map/scale.ts";
import { type MotionRecord, writeMotion } from "../protocol/motion.ts";
import { type MatchState, OwnState, PlayerFlag, PlayerState } from "../protocol/state.ts";
import type { Player } from "../sim/player.ts";
import type { Shot } from "../sim/shots.ts";
import type { World } from "../sim/world.ts";
import type { Space } from "../space/space.ts";
import { clamp } from "../space/vector.ts";
import { Entry, Layer } from "./layer.ts";

/** A ship, with its rings and its name. */
const EXTENT = 1.5 * PLAYER_RADIUS;

export class PlayerEntry extends Entry<PlayerState> {
  /** Null for a bot, which has nobody to tell. */
  readonly own: OwnState | null;
  /** Set by the room while the player's connection is down. */
  away = false;
  // The rest is what the records were last written from. Most do not change in most patches, and comparing here
  // spares the walk through each Schema's accessors and arrays.
  source: Player;
  life: number;
  speed = 0;
  readonly line: MotionRecord = { x: 0, y: 0, vx: 0, vy: 0, since: 0 };
  aim = 0;
  /** Flags, team, health and effects, packed. */
  status = -1;
  shot: Shot | null = null;
  struck: Shot | null = null;
  reloadTicks = -1;
  hits = 0;
  score = 0;
  detail = "";
  notice: object | null = null;
  /** Whether a reload or a respawn was being counted down. */
  timed = false;

  constructor(player: Player) {
    super(player.id, new PlayerState({ name: player.name }), player);
    this.own = player.bot ? null : new OwnState();
    this.source = player;
    this.life = player.life;
    this.speed = player.speed;
  }
}

/** Keeps `state.players` and `state.own` in step with a world's players. */
export class PlayerMirror {
  readonly layer: Layer<PlayerEntry>;
  readonly #state: MatchState;
  readonly #effectBits: Map<string, number>;
  readonly #dropOwn = (entry: PlayerEntry): void => void (entry.own && this.#state.own.delete(entry.key));

  constructor(state: MatchState, space: Space, effectNames: string[]) {
    this.#state = state;
    this.layer = new Layer(state.players, space, EXTENT);
    this.#effectBits = new Map(effectNames.map((name, index) => [name, 1 << index]));
  }

  sync(world: World): void {
    const { layer } = this;
    const { players } = world;
    layer.beginPatch();
    for (let at = 0; at < players.length; at++) {
      const player = players[at];
      // Both lists are in the order of joining, so they differ only just after someone has left.
      const entry = layer.entries[at]?.source === player ? layer.entries[at] : this.#entryOf(player);
      layer.see(entry, player, hasJumped(entry, player));
      this.#write(world, player, entry);
    }
    layer.sweep(this.#dropOwn);
  }

  /** Writes a player who has joined between two patches, so that its first state holds it. */
  write(world: World, player: Player): void {
    this.#write(world, player, this.#entryOf(player));
    this.#state.playerCount = world.players.length;
  }

  #write(world: World, player: Player, entry: PlayerEntry): void {
    const { record, line } = entry;
    const { tick } = this.#state;
    writeMotion(world.space, line, player, tick);
    if (line.since === tick) {
      record.x = line.x;
      record.y = line.y;
      record.vx = line.vx;
      record.vy = line.vy;
      record.since = tick;
    }
    if (hasJumped(entry, player)) {
      record.life = (record.life + 1) & 255;
      entry.source = player;
      entry.life = player.life;
    }
    if (entry.aim !== player.input.aim) record.aim = entry.aim = player.input.aim;
    this.#writeStatus(entry, player);
    writeShots(entry, player, world.mode.weapon?.speed ?? 0);
    if (entry.own && ownHasChanged(entry, player)) writeOwn(entry, entry.own, player, tick);
    entry.speed = player.speed;
  }

  #writeStatus(entry: PlayerEntry, player: Player): void {
    const flags =
      (player.alive ? 0 : PlayerFlag.dead) | (player.bot ? PlayerFlag.bot : 0) | (entry.away ? PlayerFlag.away : 0);
    const health = clamp(Math.ceil(player.health), 0, 100);
    let effects = 0;
    if (player.effects.size > 0) for (const name of player.effects.keys()) effects |= this.#effectBits.get(name) ?? 0;
    const status = flags | (player.team << 3) | (health << 6) | (effects << 13);
    if (status === entry.status) return;
    const { record } = entry;
    entry.status = status;
    record.flags = flags;
    record.team = player.team;
    record.health = health;
    record.effects = effects;
  }

  #entryOf(player: Player): PlayerEntry {
    const known = this.layer.get(player.id);
    if (known) return known;
    const entry = new PlayerEntry(player);
    if (entry.own) this.#state.own.set(player.id, entry.own);
    return this.layer.add(entry);
  }
}

/** Each match has its own Player, so a new one is a jump too. */
function hasJumped(entry: PlayerEntry, player: Player): boolean {
  return entry.source !== player || entry.life !== player.life;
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

function ownHasChanged(entry: PlayerEntry, player: Player): boolean {
  return (
    entry.timed ||
    player.reloading !== null ||
    player.respawning !== null ||
    entry.speed !== player.speed ||
    entry.reloadTicks !== player.reloadTicks ||
    entry.hits !== player.hits ||
    entry.score !== player.score ||
    entry.detail !== player.detail ||
    entry.notice !== player.notice
  );
}

function writeOwn(entry: PlayerEntry, own: OwnState, player: Player, tick: number): void {
  own.speed = player.speed;
  own.reloadTicks = entry.reloadTicks = player.reloadTicks;
  if (player.reloading) own.readyTick = tick + player.reloading.remaining;
  own.respawnTick = player.respawning ? tick + player.respawning.remaining : 0;
  own.hits = entry.hits = player.hits;
  own.score = entry.score = player.score;
  own.detail = entry.detail = String(player.detail);
  if (player.notice && player.notice !== entry.notice) {
    own.notice = String(player.notice.text);
    own.noticeCount = (own.noticeCount + 1) & 255;
  }
  entry.notice = player.notice;
  entry.timed = player.reloading !== null || player.respawning !== null;
}

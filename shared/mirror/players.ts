import { PLAYER_RADIUS } from "../map/scale.ts";
import { heldMoveOf, MEMORY_FIELDS } from "../protocol/movers.ts";
import { type MatchState, OwnState, PlayerFlag, PlayerState } from "../protocol/state.ts";
import { buttonBits } from "../sim/input.ts";
import type { Player } from "../sim/player.ts";
import type { Rules } from "../sim/rules.ts";
import type { Shot } from "../sim/shots.ts";
import type { World } from "../sim/world.ts";
import type { Space } from "../space/space.ts";
import { clamp, lengthOf } from "../space/vector.ts";
import { BodyEntry, unlessUsual } from "./body-entry.ts";
import { Layer } from "./layer.ts";

export class PlayerEntry extends BodyEntry<PlayerState, Player> {
  /** Null for a bot, which has nobody to tell. */
  readonly own: OwnState | null;
  /** Set by the room while the player's connection is down. */
  away = false;
  /** Whether its client has a state, and so would get an event that was sent now. */
  listening = false;
  /** The patch that told of `struck`. */
  struckInPatch = 0;
  /** Whether it was written between two patches, so that clients may not have the line that its next turn is from. */
  writtenEarly = false;
  speed = 0;
  /** Units a tick that it may go: its top speed, or more when it has been pushed or has a custom movement. */
  pace = 0;
  aim = 0;
  heading = 0;
  /** Flags, team, health and effects, packed. */
  status = -1;
  /** Whether it has ever had a push, or a mass other than the usual. */
  carries = false;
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
    this.speed = player.speed;
    this.pace = paceOf(player);
    this.record.radius = unlessUsual(undefined, player.radius, PLAYER_RADIUS);
  }
}

/** Keeps `state.players` and `state.own` in step with a world's players. */
export class PlayerMirror {
  readonly layer: Layer<PlayerEntry>;
  readonly #state: MatchState;
  readonly #rules: Rules;
  readonly #hasCustomMovement: boolean;
  readonly #effectBits: Map<string, number>;
  readonly #dropOwn = (entry: PlayerEntry): void => void (entry.own && this.#state.own.delete(entry.key));

  constructor(state: MatchState, space: Space, rules: Rules) {
    this.#state = state;
    this.#rules = rules;
    this.#hasCustomMovement = rules.movement?.kind === "custom";
    this.layer = new Layer(state.players, space);
    this.#effectBits = new Map(Object.keys(rules.effects ?? {}).map((name, index) => [name, 1 << index]));
  }

  sync(world: World): void {
    const { layer } = this;
    const { players, space, tick } = world;
    layer.beginPatch(tick);
    for (let at = 0; at < players.length; at++) {
      const player = players[at];
      // Both lists are in the order of joining, so they differ only just after someone has left.
      const entry = layer.entries[at]?.source === player ? layer.entries[at] : this.#entryOf(player);
      const resized = entry.radius !== player.radius;
      if (resized) entry.record.radius = player.radius;
      layer.see(entry, player, hasJumped(entry, player));
      const turned = entry.writeMotion(space, player, tick);
      if (turned && !entry.writtenEarly) entry.turnedInPatch = layer.patch;
      if (turned || entry.speed !== player.speed) entry.pace = paceOf(player);
      if (resized || turned || entry.writtenEarly) layer.wrote(entry);
      entry.writtenEarly = false;
      this.#write(world, player, entry);
    }
    layer.sweep(this.#dropOwn);
  }

  /** Writes a player who has joined between two patches, so that its first state holds it. */
  write(world: World, player: Player): void {
    const entry = this.#entryOf(player);
    entry.writeMotion(world.space, player, this.#state.tick);
    entry.writtenEarly = true;
    this.#write(world, player, entry);
    this.#state.playerCount = world.players.length;
  }

  #write(world: World, player: Player, entry: PlayerEntry): void {
    const { layer } = this;
    const { record, own } = entry;
    if (hasJumped(entry, player)) {
      record.life = (record.life + 1) & 255;
      entry.source = player;
      entry.life = player.life;
      layer.wrote(entry);
    }
    if (entry.aim !== player.input.aim || entry.heading !== player.heading) {
      record.aim = entry.aim = player.input.aim;
      if (entry.heading !== player.heading) record.heading = entry.heading = player.heading;
      layer.wrote(entry);
    }
    if (entry.shot !== player.lastShot || entry.struck !== player.lastStruck) {
      if (entry.struck !== player.lastStruck) entry.struckInPatch = layer.patch;
      writeShots(entry, player, world.mode.weapon?.speed ?? 0);
      layer.wrote(entry);
    }
    if (entry.writeShown()) layer.wrote(entry);
    this.#writeStatus(entry, player);
    entry.carries ||= player.mass !== 1 || player.pushX !== 0 || player.pushY !== 0;
    if (entry.carries || this.#rules.solid || this.#hasCustomMovement) this.#writeMover(entry, player);
    if (own && ownHasChanged(entry, player)) writeOwn(entry, own, player, this.#state.tick);
    entry.speed = player.speed;
  }

  /** The rest of what prediction restores. Where players are solid everyone needs it, and otherwise only the player. */
  #writeMover(entry: PlayerEntry, player: Player): void {
    const { solid, buttons } = this.#rules;
    const { record } = entry;
    const { mass, pushX, pushY, touchBits } = player;
    if (solid) {
      this.layer.wrote(entry);
      record.order = player.order;
      record.speed = player.speed;
      record.move = unlessUsual(record.move, heldMoveOf(player.input));
    }
    if (solid && this.#hasCustomMovement)
      record.buttons = unlessUsual(record.buttons, buttonBits(buttons, player.input.buttons));
    const carrier = solid ? record : entry.own;
    if (!carrier) return;
    carrier.mass = unlessUsual(carrier.mass, mass, 1);
    carrier.pushX = unlessUsual(carrier.pushX, pushX);
    carrier.pushY = unlessUsual(carrier.pushY, pushY);
    // Only a custom movement reads the rest.
    if (!this.#hasCustomMovement) return;
    carrier.touching = unlessUsual(carrier.touching, touchBits);
    for (const [at, field] of MEMORY_FIELDS.entries()) carrier[field] = unlessUsual(carrier[field], player.memory[at]);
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
    this.layer.wrote(entry);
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

const paceOf = ({ speed, vx, vy }: Player): number => Math.max(speed, lengthOf(vx, vy));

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

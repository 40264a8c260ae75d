import { MapSchema } from "@colyseus/schema";
import type { MotionRecord } from "../protocol/motion.ts";
import type { PlayerState, ThingState } from "../protocol/state.ts";
import type { Body } from "../sim/mover.ts";
import type { Player } from "../sim/player.ts";
import type { Shown } from "../sim/shown.ts";
import type { Thing } from "../sim/thing.ts";
import type { Space } from "../space/space.ts";
import { Entry } from "./layer.ts";

/**
 * The entry of a player or a thing. It keeps what its record was last written from: most of that does not change in
 * most patches, and comparing here spares the walk through Schema's accessors.
 */
export class BodyEntry<
  Record extends PlayerState | ThingState = PlayerState | ThingState,
  Source extends Player | Thing = Player | Thing,
> extends Entry<Record> {
  source: Source;
  life: number;
  readonly line: MotionRecord = { x: 0, y: 0, vx: 0, vy: 0, since: 0 };
  /** The patch that last rewrote the line, if `turn` says how. */
  turnedInPatch = 0;
  /** The change of velocity, and how far the body then was from where its old line would have put it. */
  readonly turn: Body = { x: 0, y: 0, vx: 0, vy: 0 };
  #shown: Map<string, Shown[string]> | null = null;

  constructor(key: string, record: Record, source: Source) {
    super(key, record, source, source.radius);
    this.source = source;
    this.life = "jumpCount" in source ? source.jumpCount : source.life;
  }

  /** Rewrites the record only if the body has left its line, so that a straight run costs no bytes. Returns whether. */
  writeMotion(space: Space, body: Body, tick: number): boolean {
    const { line, turn } = this;
    // A clamped axis is compared unclamped, as the protocol tells clients to read it.
    const offX = space.offsetX(line.x + line.vx * (tick - line.since), body.x);
    const offY = space.offsetY(line.y + line.vy * (tick - line.since), body.y);
    if (offX === 0 && offY === 0 && line.vx === body.vx && line.vy === body.vy) return false;
    const { record } = this;
    turn.x = offX;
    turn.y = offY;
    turn.vx = body.vx - line.vx;
    turn.vy = body.vy - line.vy;
    record.x = line.x = body.x;
    record.y = line.y = body.y;
    record.vx = line.vx = body.vx;
    record.vy = line.vy = body.vy;
    record.since = line.since = tick;
    return true;
  }

  /** Writes the keys of `shown` that have changed, each value as JSON. Returns whether any had. */
  writeShown(): boolean {
    const { usedShown } = this.source;
    if (!usedShown && !this.#shown) return false;
    this.#shown ??= new Map();
    const written = this.#shown;
    let count = 0;
    let changed = false;
    for (const key in usedShown) {
      const value = usedShown[key];
      if (value === undefined) continue;
      count++;
      if (written.get(key) === value) continue;
      written.set(key, value);
      changed = true;
      this.record.shown ??= new MapSchema();
      this.record.shown.set(key, JSON.stringify(value));
    }
    if (count === written.size) return changed;
    for (const key of written.keys()) {
      if (usedShown?.[key] !== undefined) continue;
      written.delete(key);
      this.record.shown?.delete(key);
    }
    return true;
  }
}

/** What to write to an optional field, which stays unsent until it first has a value other than its usual one. */
export function unlessUsual(written: number | undefined, value: number, usual = 0): number | undefined {
  return written === undefined && value === usual ? undefined : value;
}

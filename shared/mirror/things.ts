import { type MatchState, ThingState } from "../protocol/state.ts";
import type { ThingLook } from "../sim/rules.ts";
import type { Thing } from "../sim/thing.ts";
import type { World } from "../sim/world.ts";
import type { Space } from "../space/space.ts";
import { BodyEntry, unlessUsual } from "./body-entry.ts";
import { Layer } from "./layer.ts";
import { ThingKeys } from "./thing-keys.ts";

/** The most things of `pointer` kinds that every client is sent, however far away they are. */
const MAX_BEACONS = 16;

export class ThingEntry extends BodyEntry<ThingState, Thing> {
  pointer = false;
  team = 0;
  mass = 0;
}

/** Keeps `state.things` in step with a world's things. */
export class ThingMirror {
  readonly layer: Layer<ThingEntry>;
  /** The oldest things that the page points to when they are off the screen. It is a new list when they change. */
  beacons: readonly ThingEntry[] = [];
  readonly #looks: Record<string, ThingLook>;
  readonly #kinds: string[];
  readonly #keys = new ThingKeys();
  readonly #releaseKey = ({ key }: ThingEntry): void => this.#keys.release(key, this.layer.tick);

  constructor(state: MatchState, space: Space, looks: Record<string, ThingLook>) {
    this.#looks = looks;
    this.#kinds = Object.keys(looks);
    this.layer = new Layer(state.things, space);
  }

  sync(world: World): void {
    const { layer } = this;
    const { entries } = layer;
    const things = world.thingSet.list;
    const known = entries.length;
    layer.beginPatch(world.tick);
    // Both lists are in the order of adding, so the entries that are passed over are those of things that are gone.
    for (let at = 0, next = 0; at < things.length; at++, next++) {
      while (next < known && entries[next].source !== things[at]) next++;
      this.#write(world, next < known ? entries[next] : this.#add(things[at]));
    }
    layer.sweep(this.#releaseKey);
    if (layer.disturbed) this.#chooseBeacons();
  }

  #write({ space, phase, tick }: World, entry: ThingEntry): void {
    const { layer } = this;
    const { source: thing, record } = entry;
    const jumped = entry.life !== thing.jumpCount;
    const resized = entry.radius !== thing.radius || entry.mass !== thing.mass;
    const changed = entry.seenInPatch === 0 || jumped || resized || entry.team !== thing.team;
    if (jumped) record.life = ((record.life ?? 0) + 1) & 255;
    if (changed) writeTraits(entry);
    layer.see(entry, thing, jumped);
    const turned = entry.writeMotion(
      space,
      phase === "playing" ? thing : { x: thing.x, y: thing.y, vx: 0, vy: 0 },
      tick,
    );
    if (turned) entry.turnedInPatch = layer.patch;
    if (entry.writeShown() || turned || changed) layer.wrote(entry);
  }

  #add(thing: Thing): ThingEntry {
    const record = new ThingState({ kind: this.#kinds.indexOf(thing.kind) });
    if (thing.ofKind.solid) record.order = thing.id;
    const entry = new ThingEntry(this.#keys.take(this.layer.tick), record, thing);
    entry.pointer = this.#looks[thing.kind].pointer === true;
    return this.layer.add(entry);
  }

  #chooseBeacons(): void {
    const chosen = this.layer.entries.filter(({ pointer }) => pointer).slice(0, MAX_BEACONS);
    const { beacons } = this;
    if (chosen.length !== beacons.length || chosen.some((entry, at) => entry !== beacons[at])) this.beacons = chosen;
  }
}

function writeTraits(entry: ThingEntry): void {
  const { record, source } = entry;
  const { radius, mass, team, jumpCount, ofKind } = source;
  record.radius = unlessUsual(record.radius, radius, ofKind.radius);
  if (ofKind.solid) record.mass = unlessUsual(record.mass, mass, ofKind.mass);
  record.team = entry.team = team;
  entry.mass = mass;
  entry.life = jumpCount;
}

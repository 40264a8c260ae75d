import { type Labels, type Layer, type ObjectLayer, pathOf, type TiledObject, type TileLayer } from "../model.ts";
import { textOf } from "../properties.ts";
import { isSwitchedOff, type Selection } from "../selection.ts";
import {
  isBlank,
  mentionsSpawn,
  namesGround,
  namesOnlyFoes,
  namesOthers,
  namesPlayer,
  namesSpawn,
  wordsOf,
} from "../words.ts";

/** A tile layer that marks more cells than this, or over half of the map, marks a region and not places. */
const MAX_LAYER_SPAWNS = 1024;
/** Only something that makes creatures, again and again, has properties like these. */
const SPAWNER_PROPERTY = /^(?:interval|rate|wave|beings|amount|quantity|probability|chance)s?$/;

/** Whether an object's properties tell what it spawns, as `monster_id` and `kind = slime` do. */
function spawnsOthers({ properties }: Labels): boolean {
  return [...properties.values()].some(({ name, value, isDefault }) => {
    const text = textOf(value);
    if (isSwitchedOff(text) || (isDefault && text === "") || namesPlayer(name)) return false;
    // A player's spawn may well give a weapon or some ammunition.
    const namesCreature = (label: string): boolean =>
      wordsOf(label).some((word) => namesOnlyFoes(word) || /^npcs?$/.test(word));
    const namesKind = /type|kind|class|entity|spawn|what/i.test(name) && namesOthers(text);
    return namesCreature(name) || namesKind || wordsOf(name).some((word) => SPAWNER_PROPERTY.test(word));
  });
}

/** Whose spawn an object is by what it says itself. "maybe" is a bare spawn with a name of its own, such as "Gate". */
function ownerOf(object: TiledObject, layer: ObjectLayer): "player" | "maybe" | "other" | undefined {
  const { name, type, shape, properties } = object;
  if (shape === "text" || shape === "polyline") return undefined;
  if ([name, type].some((label) => namesSpawn(label) && namesPlayer(label))) return "player";
  // In a layer of spawns, a name such as "1" or "Red" does not make an object anything else.
  const isInSpawnLayer =
    isBlank(name) &&
    pathOf(layer).some((label, depth, path) => namesSpawn(label) && path.slice(depth + 1).every(isBlank));
  if (![name, type].some((label) => namesSpawn(label) || mentionsSpawn(label)) && !isInSpawnLayer) return undefined;
  if (pathOf(layer).some(namesOnlyFoes) || namesOthers(name) || namesOthers(type)) return "other";
  if ([...properties.values()].some(({ value }) => /^players?$/i.test(textOf(value)))) return "player";
  if (spawnsOthers(object)) return "other";
  return isBlank(name) || namesSpawn(name) ? "player" : "maybe";
}

/** Tells the players' spawns from everything else. */
export class SpawnRules {
  readonly selection: Selection;
  /** Classes that the map uses for monsters' spawns. */
  readonly #foreignClasses = new Set<string>();

  constructor(layers: Layer[], selection: Selection) {
    this.selection = selection;
    for (const layer of layers) {
      if (layer.kind !== "objects") continue;
      const spawns = layer.objects.filter(({ type }) => mentionsSpawn(type) && !this.#foreignClasses.has(type));
      for (const object of spawns) if (ownerOf(object, layer) === "other") this.#foreignClasses.add(object.type);
    }
  }

  /** Whether the built-in rules apply. A stray spawn is worse than a missing one, so naming any switches them off. */
  get #guesses(): boolean {
    return !this.selection.takesAny && !this.selection.isExclusive;
  }

  ownerOf(object: TiledObject, layer: ObjectLayer): "player" | "other" | undefined {
    const verdict = this.selection.verdictOn({ layer, object });
    if (verdict || !this.#guesses) return verdict?.takes ? "player" : undefined;
    const owner = ownerOf(object, layer);
    if (owner !== "maybe") return owner;
    return this.#foreignClasses.has(object.type) ? "other" : "player";
  }

  /** A spawn is never a wall, even when it is not a player's. */
  isAnybodys(object: TiledObject, layer: ObjectLayer): boolean {
    return this.ownerOf(object, layer) === "player" || ownerOf(object, layer) !== undefined;
  }

  /** A tile layer called "Player" is a depth to draw at, and marks nothing. */
  namesSpawns({ name }: TileLayer): boolean {
    return this.#guesses && namesSpawn(name) && /spawn|start/i.test(name);
  }

  /** Whose spawns the `count` tiles of such a layer are, on a map of `size` cells. */
  ownerOfLayer(layer: TileLayer, count: number, size: number): "player" | "other" {
    const { name } = layer;
    const isRegion = count > MAX_LAYER_SPAWNS || count > size / 2 || namesGround(name);
    const isForOthers = pathOf(layer).some(namesOnlyFoes) || spawnsOthers(layer);
    return (isRegion || isForOthers) && !namesPlayer(name) ? "other" : "player";
  }
}

import { boundsOf } from "../../shared/grid/layout.ts";
import { Cell } from "../../shared/map/terrain.ts";
import { plural } from "../../shared/text/plural.ts";
import { quote } from "../../shared/text/quote.ts";
import { chooseSpawns } from "./chosen-spawns.ts";
import type { Ground } from "./ground.ts";
import type { ObjectLayer, TiledObject } from "./model.ts";
import { footprintOf } from "./placement.ts";
import { wordsOf } from "./values.ts";

const SPAWN_WORD = /^(?:re|player)?spawn(?:er|point|pos(?:ition)?)?s?$/;
const START_WORD = /^(?:players?|(?:player)?start(?:ing|point|pos(?:ition)?)?s?)$/;
/** Words that leave "start" or "player" a place to start: "Start Point" is one, and "Start Button" is not. */
const FILLER_WORD =
  /^(?:main|p|(?:point|pos|position|location|spot|area|zone|marker|layer|object)s?|info|default|team|red|blue|one|two|[a-d])$/;
/** Words that make a spawn somebody else's. */
const FOE_WORD = /^(?:enem(?:y|ies)|(?:monster|mob|boss|zombie)s?)$/;
const THING_WORD = /^(?:npc|item|coin|pickup|powerup|weapon|ammo|loot|bullet|chest)s?$/;
/** How many steps from a solid cell a spawn on it may be moved. */
const MAX_MOVE_STEPS = 8;

const namesOthers = (name: string): boolean =>
  wordsOf(name).some((word) => FOE_WORD.test(word) || THING_WORD.test(word));

function namesSpawn(name: string): boolean {
  const words = wordsOf(name);
  if (words.some((word) => SPAWN_WORD.test(word))) return !namesOthers(name);
  return (
    words.some((word) => START_WORD.test(word)) &&
    words.every((word) => START_WORD.test(word) || FILLER_WORD.test(word))
  );
}

/** "Enemies" and "Monster Spawns" hold nothing else, and "Boss Room" may. */
function namesFoes(name: string): boolean {
  const words = wordsOf(name).filter((word) => !SPAWN_WORD.test(word) && !FILLER_WORD.test(word));
  return words.length > 0 && words.every((word) => FOE_WORD.test(word));
}

function isSpawn({ name, type, shape }: TiledObject, layer: ObjectLayer): boolean {
  if (shape === "text" || shape === "polyline") return false;
  if ([name, type].some((label) => namesSpawn(label) && /player/i.test(label))) return true;
  // A bare "spawn" may be explained by the object's other label, or by a layer such as "Enemies".
  if (namesFoes(layer.name) || namesOthers(name) || namesOthers(type)) return false;
  if (namesSpawn(name) || namesSpawn(type)) return true;
  // In a layer of spawns, a name such as "1" or "Red" does not make an object anything else.
  return wordsOf(name).every((word) => FILLER_WORD.test(word)) && namesSpawn(layer.name);
}

/** A spawn is never a wall, even when it is not a player's. */
export function isAnySpawn(object: TiledObject, layer: ObjectLayer): boolean {
  const words = [...wordsOf(object.name), ...wordsOf(object.type)];
  return isSpawn(object, layer) || words.some((word) => SPAWN_WORD.test(word));
}

/** A tile layer called "Player" is a depth to draw at, and marks nothing. */
function isSpawnLayer(name: string): boolean {
  return namesSpawn(name) && /spawn|start/i.test(name);
}

function nearestOpen({ grid, cells, steps }: Ground, from: number): number | undefined {
  const seen = new Set([from]);
  let ring = [from];
  for (let away = 0; away <= MAX_MOVE_STEPS; away++) {
    const open = ring.find((cell) => cells[cell] !== Cell.solid);
    if (open !== undefined) return open;
    steps.spend(100 * ring.length);
    ring = ring.flatMap((cell) => grid.neighbours(cell)).filter((cell) => !seen.has(cell) && seen.add(cell));
  }
  return undefined;
}

function placeObject(ground: Ground, layer: ObjectLayer, object: TiledObject): number | undefined {
  const footprint = footprintOf(ground.map, ground.board, object);
  ground.steps.spend(20 * footprint.length);
  const box = boundsOf(footprint.length > 0 ? footprint : [object]);
  const cell = ground.cellAt(ground.toBoard(layer, { x: box.x + box.width / 2, y: box.y + box.height / 2 }));
  const label = `the spawn ${quote(object.name || object.type || layer.name)} at ${object.x},${object.y} in the editor`;
  const open = cell < 0 ? undefined : nearestOpen(ground, cell);
  if (open === undefined)
    ground.warn(`${label} is ${cell < 0 ? "outside the map" : "deep in a wall"}, and is left out`);
  else if (open !== cell) ground.warn(`${label} is on a solid cell, and was moved to the nearest open one`);
  return open;
}

/** Marks the spawns, after the solid cells: a spawn never opens a wall. */
export function markSpawns(ground: Ground): void {
  const { cells, notes } = ground;
  for (const layer of ground.map.layers) {
    let [count, blocked] = [0, 0];
    const mark = (cell: number | undefined): void => {
      if (cell === undefined || cells[cell] === Cell.spawn) return;
      if (cells[cell] === Cell.solid) blocked++;
      else [cells[cell], count] = [Cell.spawn, count + 1];
    };
    const objects = layer.kind === "objects" ? layer.objects.filter((object) => isSpawn(object, layer)) : [];
    if (layer.kind === "objects") for (const object of objects) mark(placeObject(ground, layer, object));
    if (layer.kind === "tiles" && isSpawnLayer(layer.name)) ground.forEachCell(layer, mark);
    const example = objects.find(({ name, type }) => name || type);
    const such = example ? `, such as the object ${quote(example.name || example.type)}` : "";
    if (count > 0) notes.push(`spawns: ${plural(count, "cell")} from layer ${quote(layer.name)}${such}`);
    if (blocked > 0)
      ground.warn(`left out, being on solid cells: ${plural(blocked, "spawn")} of layer ${quote(layer.name)}`);
  }
  if (cells.includes(Cell.spawn)) return;
  const chosen = chooseSpawns(ground);
  if (chosen.length === 0)
    throw new Error("every cell is solid: name the layer that holds the walls with --solid-layer");
  for (const cell of chosen) cells[cell] = Cell.spawn;
  notes.push(`spawns: none are marked, so ${plural(chosen.length, "open cell")} chosen across the largest open area`);
}

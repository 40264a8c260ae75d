import { boundsOf } from "../../../shared/grid/layout.ts";
import { Cell } from "../../../shared/map/terrain.ts";
import { plural } from "../../../shared/text/plural.ts";
import { quote, quoteSome } from "../../../shared/text/quote.ts";
import type { Ground } from "../ground.ts";
import type { ObjectLayer, TiledObject, TileLayer } from "../model.ts";
import { footprintOf } from "../placement.ts";
import { asArgument } from "../selection.ts";
import { chooseSpawns } from "./chosen.ts";
import type { SpawnRules } from "./rules.ts";

/** How many steps from a solid cell a spawn on it may be moved. */
const MAX_MOVE_STEPS = 8;
/** A damaged layer can hold millions of different gids. */
const MAX_KEPT_VERDICTS = 65_536;

type Mark = (cell: number | undefined) => void;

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

function noteOthers(ground: Ground, what: string, selector: string): void {
  ground.notes.push(`not players' spawns: ${what}; to change that, add --spawn-from ${asArgument(selector)}`);
}

/** Returns the name of one of the spawns, if any has one. */
function markObjects(ground: Ground, rules: SpawnRules, layer: ObjectLayer, mark: Mark): string | undefined {
  const owners = layer.objects.map((object) => rules.ownerOf(object, layer));
  const [spawns, others] = ["player", "other"].map((owner) => layer.objects.filter((_, n) => owners[n] === owner));
  const labelsOf = (objects: TiledObject[]): string[] => objects.map(({ name, type }) => name || type).filter(Boolean);
  for (const object of spawns) mark(placeObject(ground, layer, object));
  if (others.length > 0) {
    const [{ name, type }] = others;
    const listed = quoteSome([...new Set(labelsOf(others))], 5, 20);
    const what = `${plural(others.length, "object")}${listed && ` (${listed})`} in layer ${quote(layer.name)}`;
    const selector = (type && `class:${type}`) || (name && `name:${name}`) || `layer:${layer.name}`;
    noteOthers(ground, `${what}, which seem to be for monsters or items`, selector);
  }
  return labelsOf(spawns)[0];
}

function markTiles(ground: Ground, rules: SpawnRules, layer: TileLayer, mark: Mark): void {
  let count = 0;
  const isNamed = rules.namesSpawns(layer);
  if (isNamed) ground.forEachCell(layer, () => count++);
  const owner = isNamed ? rules.ownerOfLayer(layer, count, ground.cells.length) : undefined;
  if (owner === "other" && count > 0) {
    const what = `${plural(count, "cell")} of layer ${quote(layer.name)}, which seem to mark a region of the ground`;
    noteOthers(ground, what, `layer:${layer.name}`);
  }
  if (owner !== "player" && !rules.selection.takesAny) return;
  const verdicts = new Map<number, boolean>();
  ground.forEachCell(layer, (cell, gid) => {
    const isSpawn =
      verdicts.get(gid) ??
      rules.selection.verdictOn({ layer, tile: ground.map.tileOf(gid) })?.takes ??
      owner === "player";
    if (verdicts.size < MAX_KEPT_VERDICTS) verdicts.set(gid, isSpawn);
    if (isSpawn) mark(cell);
  });
}

/** Marks the spawns, after the solid cells: a spawn never opens a wall. */
export function markSpawns(ground: Ground, rules: SpawnRules): void {
  const { cells, notes } = ground;
  for (const layer of ground.map.layers) {
    let [count, blocked] = [0, 0];
    const mark: Mark = (cell) => {
      if (cell === undefined || cells[cell] === Cell.spawn) return;
      if (cells[cell] === Cell.solid) blocked++;
      else [cells[cell], count] = [Cell.spawn, count + 1];
    };
    rules.selection.verdictOn({ layer });
    const example = layer.kind === "objects" ? markObjects(ground, rules, layer, mark) : undefined;
    if (layer.kind === "tiles") markTiles(ground, rules, layer, mark);
    const such = example ? `, such as the object ${quote(example)}` : "";
    if (count > 0) notes.push(`spawns: ${plural(count, "cell")} from layer ${quote(layer.name)}${such}`);
    if (blocked > 0)
      ground.warn(`left out, being on solid cells: ${plural(blocked, "spawn")} of layer ${quote(layer.name)}`);
  }
  for (const warning of rules.selection.unused()) ground.warn(warning);
  if (cells.includes(Cell.spawn)) return;
  const chosen = chooseSpawns(ground);
  if (chosen.length === 0)
    throw new Error("every cell is solid: name the layer that holds the walls with --solid-layer");
  for (const cell of chosen) cells[cell] = Cell.spawn;
  notes.push(`spawns: none are marked, so ${plural(chosen.length, "open cell")} chosen across the largest open area`);
}

import { Cell } from "../../shared/map/terrain.ts";
import type { Point } from "../../shared/space/vector.ts";
import { plural } from "../../shared/text/plural.ts";
import { quote, quoteSome } from "../../shared/text/quote.ts";
import { suggest } from "../../shared/text/suggest.ts";
import type { Ground } from "./ground.ts";
import {
  ID_MASK,
  type Layer,
  type ObjectLayer,
  type Properties,
  pathOf,
  SOLID_PROPERTIES,
  type TiledObject,
  type TileLayer,
} from "./model.ts";
import { explainNoWalls } from "./no-walls.ts";
import { Obstacles } from "./obstacles.ts";
import { isAnySpawn } from "./spawns.ts";
import { wordsOf } from "./values.ts";

type Mark = (cell: number) => void;

class SolidRules {
  readonly #ground: Ground;
  readonly #obstacles: Obstacles;
  /** The last rule that marked each cell, so that each counts its own cells once. */
  readonly #markedBy: Uint16Array;
  #rules = 0;
  anySolid = false;

  constructor(ground: Ground) {
    this.#ground = ground;
    this.#obstacles = new Obstacles(ground);
    this.#markedBy = new Uint16Array(ground.cells.length);
  }

  /** The solid properties that are set to `wanted`. */
  #stated(properties: Properties, wanted: boolean): string[] {
    return SOLID_PROPERTIES.filter((name) => {
      const field = properties.get(name);
      if (!field) return false;
      const text = typeof field.value === "object" ? "…" : `${field.value ?? ""}`.trim();
      if (/^(?:true|false|0|1)$/i.test(text)) return field.flag() === wanted;
      this.#ground.warn(`the property "${name}" is ignored where it is ${quote(text, 20)}: set it to true or false`);
      return false;
    });
  }

  /** The property that says something is solid, if one does. */
  #solidBy(properties: Properties): string | undefined {
    return this.#stated(properties, true)[0];
  }

  /** Why all of a layer is solid, if it is. */
  #reasonFor({ kind, name, properties }: Layer): string | undefined {
    const property = this.#solidBy(properties);
    if (property) return `its property "${property}" is true`;
    const word = (kind === "objects" ? /colli|solid|obstacle/i : /colli|solid/i).exec(name)?.[0].toLowerCase();
    const denied = new RegExp(`\\b(?:no|non|not|without) ?${word}`).test(wordsOf(name).join(" "));
    return word && !denied ? `its name contains "${word}"` : undefined;
  }

  /** Runs one rule, and notes what it marked. */
  #apply(layer: Layer, reason: string, rule: (mark: Mark) => void): number {
    const id = ++this.#rules;
    let count = 0;
    rule((cell) => {
      if (cell < 0 || this.#markedBy[cell] === id) return;
      this.#markedBy[cell] = id;
      this.#ground.cells[cell] = Cell.solid;
      count++;
    });
    if (count > 0) {
      this.anySolid = true;
      this.#ground.notes.push(
        `solid: ${plural(count, "cell")} from layer ${quote(pathOf(layer).join("/"))}, ${reason}`,
      );
    }
    return count;
  }

  #objects(layer: ObjectLayer, all: TiledObject[], reason: string): number {
    const objects = all.filter((object) => object.shape !== "text" && !isAnySpawn(object, layer));
    if (objects.length === 0) return 0;
    const shapeless = objects.find((object) => object.missingTemplate)?.missingTemplate;
    if (shapeless) {
      throw shapeless.place.error(`${shapeless.problem}, and has the shape of a solid object: put it at that path`);
    }
    const names = [...new Set(objects.map(({ name, type }) => name || type))].filter(Boolean);
    const listed = quoteSome(names, 5, 20);
    const under = `under ${plural(objects.length, "object")}${listed && ` (${listed})`}`;
    let small = 0;
    const count = this.#apply(layer, `${under}, ${reason}`, (mark) => {
      small = this.#obstacles.block(layer, objects, mark);
    });
    if (small > 0) {
      this.#ground.notes.push(
        `too small to fill a cell alone: ${plural(small, "object")} in layer ${quote(layer.name)}`,
      );
    }
    return count;
  }

  wholeLayer(layer: Layer, reason: string): void {
    if (layer.kind === "image") return;
    const count =
      layer.kind === "objects"
        ? this.#objects(layer, layer.objects, `because ${reason}`)
        : this.#apply(layer, `because ${reason}`, (mark) => this.#ground.forEachCell(layer, mark));
    if (count === 0)
      this.#ground.notes.push(`layer ${quote(layer.name)} is solid, because ${reason}, but fills no cell`);
  }

  /** What a layer, its tiles and its objects say of themselves. */
  byOwnMarks(layer: Layer): void {
    const reason = this.#reasonFor(layer);
    if (reason) this.wholeLayer(layer, reason);
    if (layer.kind === "tiles") this.#markedTiles(layer);
    else if (layer.kind === "objects" && !reason) this.#markedObjects(layer);
  }

  #markedObjects(layer: ObjectLayer): void {
    const objects = layer.objects.filter(({ properties }) => this.#solidBy(properties));
    if (objects.length > 0)
      this.#objects(layer, objects, `whose property "${this.#solidBy(objects[0].properties)}" is true`);
    // These are as often coins and enemies as they are trees.
    const shaped = layer.objects.filter(
      (object) =>
        object.tile?.tileset.details.get(object.tile.id)?.shapes.length &&
        !SOLID_PROPERTIES.some((name) => object.properties.has(name)) &&
        !isAnySpawn(object, layer),
    );
    if (shaped.length === 0) return;
    const which = `${plural(shaped.length, "tile object")} with collision shapes in layer ${quote(layer.name)}`;
    this.#ground.notes.push(`not solid: ${which}; to change that, give them or the layer the property "solid"`);
  }

  #markedTiles(layer: TileLayer): void {
    const { map, board, grid } = this.#ground;
    const detailsOf = (gid: number) => {
      const tile = map.tileOf(gid);
      return tile?.tileset.details.get(tile.id);
    };
    const reasons = new Map<number, string>();
    this.#ground.forEachCell(layer, (_cell, gid) => {
      const details = reasons.has(gid & ID_MASK) ? undefined : detailsOf(gid);
      if (!details) return;
      const shaped = details.shapes.length > 0 && this.#stated(details.properties, false).length === 0;
      reasons.set(gid & ID_MASK, this.#solidBy(details.properties) ?? (shaped ? "shapes" : ""));
    });
    const found = new Set(reasons.values());
    for (const property of SOLID_PROPERTIES.filter((name) => found.has(name))) {
      this.#apply(layer, `whose tiles have the property "${property}"`, (mark) =>
        this.#ground.forEachCell(layer, (cell, gid) => reasons.get(gid & ID_MASK) === property && mark(cell)),
      );
    }
    if (!found.has("shapes")) return;
    const stamps = [new Map<number, Point[]>(), new Map<number, Point[]>()];
    let slight = 0;
    this.#apply(layer, "whose tiles have collision shapes that cover about half a cell or more", (mark) =>
      this.#ground.forEachCell(layer, (cell, gid) => {
        const tile = reasons.get(gid & ID_MASK) === "shapes" && map.tileOf(gid);
        if (!tile) return;
        const axis = board.layout.staggerAxis;
        const parity = axis ? (axis === "x" ? grid.columnOf(cell) : grid.rowOf(cell)) & 1 : 0;
        const stamp = stamps[parity].get(gid) ?? this.#obstacles.stampOf(tile, parity);
        stamps[parity].set(gid, stamp);
        if (stamp.length === 0) slight++;
        this.#obstacles.press(stamp, cell, mark);
      }),
    );
    if (slight > 0) {
      const tiles = `${plural(slight, "tile")} in layer ${quote(layer.name)}`;
      this.#ground.notes.push(`collision shapes too small to fill a cell: ${tiles}`);
    }
  }
}

/** The layers that have a name, or lie in a group that has it. An exact match beats one in another letter case. */
function layersNamed(layers: Layer[], name: string): Layer[] {
  const usable = layers.filter(({ kind }) => kind !== "image");
  const namesOf = (layer: Layer): string[] => [...pathOf(layer), pathOf(layer).join("/")];
  for (const fold of [(text: string) => text, (text: string) => text.normalize().trim().toLowerCase()]) {
    const found = usable.filter((layer) => namesOf(layer).some((other) => fold(other) === fold(name)));
    if (found.length > 0) return found;
  }
  const advice = usable.length > 0 ? suggest(name, [...new Set(usable.flatMap(pathOf))]) : "leave the flag out";
  throw new Error(`--solid-layer names ${quote(name)}, and the map has no such layer: ${advice}`);
}

/** Marks the solid cells, by the rules in docs/tiled.md. */
export function markSolids(ground: Ground, solidLayer: string | undefined): void {
  const { layers } = ground.map;
  const rules = new SolidRules(ground);
  if (solidLayer !== undefined) {
    for (const layer of layersNamed(layers, solidLayer)) rules.wholeLayer(layer, "--solid-layer names it");
    return;
  }
  for (const layer of layers) rules.byOwnMarks(layer);
  const walls = rules.anySolid ? [] : layers.filter(({ name }) => /^\s*wall/i.test(name));
  for (const layer of walls) rules.wholeLayer(layer, 'its name starts with "wall" and nothing else is solid');
  if (!rules.anySolid) ground.notes.push(explainNoWalls(ground));
}

/** Marks the slow cells among the open ones. */
export function markSlow(ground: Ground): void {
  const { map, cells } = ground;
  for (const layer of map.layers) {
    if (layer.kind !== "tiles") continue;
    const whole = layer.properties.get("slow")?.flag() ?? /^slow\b/i.test(layer.name);
    let count = 0;
    ground.forEachCell(layer, (cell, gid) => {
      if (cells[cell] !== Cell.open) return;
      const tile = whole ? undefined : map.tileOf(gid);
      if (!whole && !tile?.tileset.details.get(tile.id)?.properties.get("slow")?.flag()) return;
      cells[cell] = Cell.slow;
      count++;
    });
    const reason = whole ? "which is marked slow" : 'whose tiles have the property "slow"';
    if (count > 0) ground.notes.push(`slow: ${plural(count, "cell")} from layer ${quote(layer.name)}, ${reason}`);
  }
}

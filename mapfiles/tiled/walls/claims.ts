import { plural } from "../../../shared/text/plural.ts";
import { quote, quoteSome } from "../../../shared/text/quote.ts";
import type { Ground } from "../ground.ts";
import { ID_MASK, type Layer, type ObjectLayer, type Tile, type TiledObject, type TileLayer } from "../model.ts";
import type { Selection, Subject } from "../selection.ts";
import { Obstacles } from "./obstacles.ts";
import { type Sign, WallSigns } from "./signs.ts";
import { TileShapes } from "./tile-shapes.ts";

export type Mark = (cell: number) => void;

/** Part or all of a layer, and one reason to take it as solid. */
export interface Claim {
  layer: Layer;
  /** A host's word is "named", and the rest are as for a sign. */
  strength: "named" | Exclude<Sign["strength"], "open">;
  isWholeLayer: boolean;
  /** Such as: whose tiles have the property "collides". */
  reason: string;
  /** What `--solid-from` would take it by. */
  selectors: Set<string>;
  /** Marks its cells, some more than once, and may give a note on what was too small to fill one. */
  trace(mark: Mark): string | undefined;
}

/** One reason to take one tile or one object. */
type Basis = Pick<Claim, "strength" | "isWholeLayer" | "reason"> & { selector: string };

/** Past this many different reasons in a layer, the rest share a claim. Each claim is a pass over the layer. */
const MAX_REASONS = 8;
const BY_SHAPES: Basis = {
  strength: "sure",
  isWholeLayer: false,
  reason: "whose tiles have collision shapes that cover about half a cell or run its length",
  selector: "",
};

/** Finds what in each layer may be solid, and why. */
export class WallClaims {
  readonly #ground: Ground;
  readonly #selection: Selection;
  readonly #isSpawn: (object: TiledObject, layer: ObjectLayer) => boolean;
  readonly #signs: WallSigns;
  readonly #shapes: TileShapes;

  constructor(ground: Ground, selection: Selection, isSpawn: (object: TiledObject, layer: ObjectLayer) => boolean) {
    this.#ground = ground;
    this.#selection = selection;
    this.#isSpawn = isSpawn;
    this.#signs = new WallSigns(ground.warn);
    this.#shapes = new TileShapes(ground);
  }

  /** What a layer's own name, class and properties say, unless the host has said otherwise. */
  signOf(layer: Layer): Sign | undefined {
    return this.#selection.isExclusive ? undefined : this.#signs.ofLayer(layer);
  }

  /** `whole` stands in for what the layer says of itself. */
  in(layer: Layer, whole = this.signOf(layer)): Claim[] {
    // An empty layer has no subjects, and a selector that names it has still found it.
    this.#selection.verdictOn({ layer });
    if (layer.kind === "image") return [];
    return layer.kind === "tiles" ? this.#inTiles(layer, whole) : this.#inObjects(layer, whole);
  }

  /** Every reason to take one tile or one object. */
  #basesOf(subject: Subject, whole: Sign | undefined): Basis[] {
    const verdict = this.#selection.verdictOn(subject);
    if (verdict)
      return verdict.takes ? [{ strength: "named", isWholeLayer: false, reason: verdict.reason, selector: "" }] : [];
    const { layer, tile, object } = subject;
    const isHostsAlone = this.#selection.isExclusive;
    const own = isHostsAlone
      ? undefined
      : object
        ? this.#signs.ofObject(object, layer)
        : tile && this.#signs.ofTile(tile);
    const bases: Basis[] = [];
    // Any tile at all marks a cell of a collision layer, whatever that tile means elsewhere.
    const optsOut = own?.strength === "open" && ((object && own.isFirm) || whole?.strength !== "sure");
    if (whole && whole.strength !== "open" && !optsOut) {
      bases.push({
        strength: whole.strength,
        isWholeLayer: true,
        reason: `because ${whole.feature}`,
        selector: whole.selector,
      });
      if (object && whole.strength === "sure") return bases;
    }
    const isSilenced = whole?.strength === "open" && own?.strength !== "sure";
    if (own && own.strength !== "open" && !isSilenced) {
      const reason = `${object ? "with" : "whose tiles have"} ${own.feature}`;
      bases.push({ strength: own.strength, isWholeLayer: false, reason, selector: own.selector });
    }
    const isSettled = isHostsAlone || (own?.strength === "sure" && own.isFirm);
    if (tile && !isSettled && this.#signs.hasShapes(tile)) bases.push(BY_SHAPES);
    return bases;
  }

  /** Makes one claim for each reason that any of `items` has. */
  #gather<T>(
    layer: Layer,
    items: Iterable<[item: T, bases: Basis[]]>,
    complete: (items: T[], basis: Basis) => Pick<Claim, "trace" | "reason">,
  ): Claim[] {
    const groups = new Map<string, { basis: Basis; items: T[]; selectors: Set<string> }>();
    for (const [item, bases] of items) {
      for (let basis of bases) {
        const isOneTooMany = groups.size >= MAX_REASONS && !groups.has(basis.strength + basis.reason);
        if (isOneTooMany && basis !== BY_SHAPES && !basis.isWholeLayer)
          basis = { ...basis, reason: "for other reasons" };
        const key = basis.strength + basis.reason;
        const group = groups.get(key) ?? { basis, items: [], selectors: new Set() };
        groups.set(key, group);
        group.items.push(item);
        group.selectors.add(basis.selector);
      }
    }
    return [...groups.values()].map(({ basis, items, selectors }) => {
      const { strength, isWholeLayer } = basis;
      return { layer, strength, isWholeLayer, selectors, ...complete(items, basis) };
    });
  }

  #inTiles(layer: TileLayer, whole: Sign | undefined): Claim[] {
    const ground = this.#ground;
    const bases = new Map<number, Basis[]>();
    // Tiles without details of their own differ only by their tileset, and there may be millions of them.
    const standIns = new Map<unknown, number>();
    const standInOf = (gid: number): number => {
      const tile = ground.map.tileOf(gid);
      if (tile?.tileset.details.has(tile.id)) return gid & ID_MASK;
      if (!standIns.has(tile?.tileset)) standIns.set(tile?.tileset, gid & ID_MASK);
      return standIns.get(tile?.tileset) as number;
    };
    let [lastGid, lastKey] = [0, 0];
    const keyOf = (gid: number): number => {
      if (gid !== lastGid) [lastGid, lastKey] = [gid, standInOf(gid)];
      return lastKey;
    };
    ground.forEachCell(layer, (_cell, gid) => {
      const key = keyOf(gid);
      if (!bases.has(key)) bases.set(key, this.#basesOf({ layer, tile: ground.map.tileOf(gid) }, whole));
    });
    return this.#gather(layer, bases, (keys, basis) => {
      const taken = new Set(keys);
      const trace = (mark: Mark): string | undefined => {
        let slight = 0;
        ground.forEachCell(layer, (cell, gid) => {
          if (!taken.has(keyOf(gid))) return;
          if (basis !== BY_SHAPES) mark(cell);
          else if (!this.#shapes.press(ground.map.tileOf(gid) as Tile, gid, cell, mark)) slight++;
        });
        if (slight === 0) return undefined;
        return `collision shapes too small to fill a cell: ${plural(slight, "tile")} in layer ${quote(layer.name)}`;
      };
      return { reason: basis.reason, trace };
    });
  }

  #inObjects(layer: ObjectLayer, whole: Sign | undefined): Claim[] {
    const candidates = layer.objects
      .map((object): [TiledObject, Basis[]] => [object, this.#basesOf({ layer, object }, whole)])
      .filter(([object, bases]) => bases.length > 0 && object.shape !== "text" && !this.#isSpawn(object, layer));
    return this.#gather(layer, candidates, (objects, { strength, reason }) => {
      const names = [...new Set(objects.map(({ name, type }) => name || type))].filter(Boolean);
      const listed = reason.startsWith("with the") && names.length === 1 ? "" : quoteSome(names, 5, 20);
      const trace = (mark: Mark): string | undefined => {
        const shapeless = strength === "doubtful" ? undefined : objects.find((object) => object.missingTemplate);
        if (shapeless?.missingTemplate) {
          const { place, problem } = shapeless.missingTemplate;
          throw place.error(`${problem}, and has the shape of a solid object: put it at that path`);
        }
        const small = new Obstacles(this.#ground).block(layer, objects, mark);
        if (small === 0) return undefined;
        return `too small to fill a cell alone: ${plural(small, "object")} in layer ${quote(layer.name)}`;
      };
      const joint = reason.startsWith("with") ? " " : ", ";
      return { reason: `under ${plural(objects.length, "object")}${listed && ` (${listed})`}${joint}${reason}`, trace };
    });
  }
}

import { Container } from "pixi.js";
import type { GameMap } from "../../../shared/map/game-map.ts";
import type { Rules } from "../../../shared/sim/rules.ts";
import type { Paint } from "../../net/paint.ts";
import { loadTileArt, type TileArt } from "../tile-art/tile-art.ts";
import type { View } from "../view.ts";
import { boundsOfCell } from "./cells.ts";
import { ChunkLayer } from "./chunk-layer.ts";
import { cellPainter, PAINT_REACH } from "./painted-cells.ts";
import { changedCellsPainter, groundPainter, WALL_REACH } from "./plain-ground.ts";
import { Starfield } from "./starfield.ts";

const GROUND_CHUNK_PX = 448;
/** Smaller, since a chunk goes to the GPU again whenever one of its cells changes. */
const PAINT_CHUNK_PX = 256;

/** All that lies under the bodies: stars, the terrain or the map's own art, and paint. */
export class Ground {
  readonly container = new Container();
  readonly #map: GameMap;
  readonly #rules: Rules;
  readonly #stars = new Starfield();
  readonly #floor = new Container();
  /** Over a map's own art it has only the cells that the match has changed, and exists once there are some. */
  #terrain: ChunkLayer | undefined;
  #art: TileArt | null = null;
  #painted: { source: Paint; layer: ChunkLayer } | undefined;

  constructor(map: GameMap, rules: Rules) {
    this.#map = map;
    this.#rules = rules;
    this.container.addChild(this.#stars.pool.container, this.#floor);
  }

  /** Shows the map's own art in place of the plain terrain, if it has any. */
  async useTileArt(serverUrl: string): Promise<void> {
    const art = await loadTileArt(serverUrl, this.#map);
    if (!art || this.container.destroyed) return art?.destroy();
    this.#art = art;
    this.#terrain?.destroy();
    this.#terrain = undefined;
    this.#floor.addChild(art.container);
  }

  draw(view: View, changedCells: readonly number[], paint: Paint): void {
    this.#stars.draw(view);
    this.#art?.update(view.viewport);
    this.#drawTerrain(view, changedCells);
    this.#drawPaint(view, paint);
  }

  destroy(): void {
    for (const part of [this.#art, this.#terrain, this.#painted?.layer]) part?.destroy();
    this.container.destroy({ children: true });
  }

  #drawTerrain(view: View, changedCells: readonly number[]): void {
    const { space, terrain } = this.#map;
    if (this.#terrain) this.#invalidate(this.#terrain, changedCells, WALL_REACH);
    else if (!this.#art || terrain?.edits?.everChanged.size) {
      const painter = (this.#art ? changedCellsPainter : groundPainter)(this.#map, this.#rules);
      this.#terrain = new ChunkLayer(space, GROUND_CHUNK_PX, painter);
      this.#floor.addChild(this.#terrain.pool.container);
    }
    this.#terrain?.draw(view);
  }

  /** The layer exists only once something is painted, and again for each new scene. */
  #drawPaint(view: View, source: Paint): void {
    const { space, terrain } = this.#map;
    const changes = source.takeChanges();
    if (this.#painted && this.#painted.source !== source) {
      this.#painted.layer.destroy();
      this.#painted = undefined;
    }
    if (this.#painted) this.#invalidate(this.#painted.layer, changes, PAINT_REACH);
    else if (terrain && changes.length > 0) {
      const layer = new ChunkLayer(space, PAINT_CHUNK_PX, cellPainter(space, terrain, source.cells));
      this.#painted = { source, layer };
      this.container.addChild(layer.pool.container);
    }
    this.#painted?.layer.draw(view);
  }

  #invalidate(layer: ChunkLayer, cells: readonly number[], reach: number): void {
    const { terrain } = this.#map;
    if (terrain) for (const cell of cells) layer.invalidate(boundsOfCell(terrain, cell, reach));
  }
}

import { CanvasSource, Container, Sprite, Texture } from "pixi.js";
import type { GameMap } from "../../../shared/map/game-map.ts";
import { ART_ROUTE, ART_VERSION, fingerprint, type MapArt } from "../../../shared/map/tile-art.ts";
import type { Point, Rect } from "../../../shared/space/vector.ts";
import { ArtImages, createContext } from "./images.ts";
import { ArtPainter, type PaintJob } from "./painter.ts";

/** The art is painted into square pages of this many pixels, so a frame costs a few sprites however many tiles show. */
const PAGE_PIXELS = 512;
/** A view that spans more of the art's pixels than this, each way, is painted at half size, or a quarter, and so on. */
const MAX_VIEW_PIXELS = 3072;
const MAX_IDLE_PAGES = 48;
/** For each frame: painting what is in view and still blank, and painting anything else. */
const URGENT_BUDGET_MS = 30;
const SPARE_BUDGET_MS = 3;

export interface TileArt {
  /** In world units. */
  readonly container: Container;
  /** Fills the viewport, across seams. Call it every frame. */
  update(viewport: Rect): void;
  destroy(): void;
}

interface Page {
  job: PaintJob;
  texture: Texture;
  painting: Generator<void, void> | null;
  /** False until it has been painted once. */
  ready: boolean;
}

class PagedArt implements TileArt {
  readonly container = new Container({ label: "tile-art" });
  readonly #painter: ArtPainter;
  readonly #corner: Point;
  readonly #unitsPerPixel: number;
  /** The least recently seen comes first. */
  readonly #pages = new Map<string, Page>();
  readonly #sprites: Sprite[] = [];

  constructor(painter: ArtPainter, corner: Point, unitsPerPixel: number) {
    this.#painter = painter;
    this.#corner = corner;
    this.#unitsPerPixel = unitsPerPixel;
  }

  update(viewport: Rect): void {
    const units = this.#unitsPerPixel;
    const { space } = this.#painter;
    const view = {
      x: (viewport.x - this.#corner.x) / units,
      y: (viewport.y - this.#corner.y) / units,
      width: viewport.width / units,
      height: viewport.height / units,
    };
    const seen = Math.sqrt(Math.min(view.width, space.width) * Math.min(view.height, space.height));
    const shrink = 2 ** Math.max(0, Math.ceil(Math.log2(seen / MAX_VIEW_PIXELS)));
    const margin = (PAGE_PIXELS * shrink) / 4;
    const around = {
      x: view.x - margin,
      y: view.y - margin,
      width: view.width + 2 * margin,
      height: view.height + 2 * margin,
    };
    const near = this.#pagesIn(around, shrink);
    const shown = new Map(near.map((page) => [page, space.copies(page.job.area, view)]));

    const startMs = performance.now();
    const blank = near.filter((page) => !page.ready && shown.get(page)?.length);
    for (const page of blank) this.#paint(page, startMs, URGENT_BUDGET_MS);
    const due = near.filter((page) => page.painting || !page.ready || (shrink === 1 && page.job.staleAtMs <= startMs));
    for (const page of due.sort((a, b) => a.job.timeMs - b.job.timeMs)) this.#paint(page, startMs, SPARE_BUDGET_MS);

    let used = 0;
    for (const [{ ready, texture, job }, copies] of shown) {
      for (const { x, y } of ready ? copies : []) {
        this.#sprites[used] ??= this.container.addChild(new Sprite());
        const sprite = this.#sprites[used++];
        sprite.texture = texture;
        sprite.visible = true;
        sprite.position.set(this.#corner.x + x * units, this.#corner.y + y * units);
        sprite.setSize(job.area.width * units, job.area.height * units);
      }
    }
    for (const sprite of this.#sprites.slice(used)) {
      sprite.visible = false;
      sprite.texture = Texture.EMPTY;
    }
    this.#forget(near.length + MAX_IDLE_PAGES);
  }

  destroy(): void {
    this.container.destroy({ children: true });
    this.#forget(0);
  }

  /** The pages of one period that some copy shows in `view`. */
  #pagesIn(view: Rect, shrink: number): Page[] {
    const { space } = this.#painter;
    const size = PAGE_PIXELS * shrink;
    const pages = new Set<Page>();
    for (const copy of space.copies(space, view)) {
      const [left, top] = [view.x - copy.x, view.y - copy.y];
      const [right, bottom] = [Math.min(left + view.width, space.width), Math.min(top + view.height, space.height)];
      for (let y = Math.max(0, Math.floor(top / size)) * size; y < bottom; y += size) {
        for (let x = Math.max(0, Math.floor(left / size)) * size; x < right; x += size) {
          const key = `${x},${y},${shrink}`;
          const area = { x, y, width: Math.min(size, space.width - x), height: Math.min(size, space.height - y) };
          const page = this.#pages.get(key) ?? this.#createPage(area, shrink);
          this.#pages.delete(key);
          this.#pages.set(key, page);
          pages.add(page);
        }
      }
    }
    return [...pages];
  }

  #createPage(area: Rect, shrink: number): Page {
    const context = createContext(Math.ceil(area.width / shrink), Math.ceil(area.height / shrink));
    const source = new CanvasSource({ resource: context.canvas, resolution: 1 });
    // Art that had to be enlarged is pixel art, and stays crisp.
    source.style.magFilter = this.#unitsPerPixel > 1 && shrink === 1 ? "nearest" : "linear";
    const job = { context, area, zoom: 1 / shrink, timeMs: 0, staleAtMs: 0 };
    return { job, texture: new Texture({ source }), painting: null, ready: false };
  }

  #paint(page: Page, startMs: number, budgetMs: number): void {
    while (performance.now() - startMs < budgetMs) {
      page.painting ??= this.#painter.paint(Object.assign(page.job, { timeMs: startMs, staleAtMs: Infinity }));
      if (!page.painting.next().done) continue;
      page.painting = null;
      page.ready = true;
      page.texture.source.update();
      return;
    }
  }

  #forget(keep: number): void {
    for (const [key, { texture }] of this.#pages) {
      if (this.#pages.size <= keep) return;
      texture.destroy(true);
      this.#pages.delete(key);
    }
  }
}

/** The art of a map that came from Tiled, or null where the map is to be drawn in plain colours. It never rejects. */
export async function loadTileArt(serverUrl: string | URL, map: GameMap): Promise<TileArt | null> {
  const { terrain, space } = map;
  if (!terrain) return null;
  try {
    const base = new URL(serverUrl, location.href);
    base.protocol = base.protocol.replace("ws", "http");
    base.pathname = base.pathname.replace(/\/?$/, "/");
    const response = await fetch(new URL(`${ART_ROUTE}?${new URLSearchParams({ map: map.name })}`, base));
    if (response.status === 204) return null;
    if (!response.ok) throw new Error(`the server answered ${response.status}`);
    const art: MapArt = await response.json();
    if (art.version !== ART_VERSION || art.terrain !== fingerprint(terrain.original)) return null;
    const painter = new ArtPainter(art, await ArtImages.load(base, art), map, terrain);
    return new PagedArt(painter, space, art.unitsPerPixel);
  } catch (error) {
    console.warn("The map's art could not be loaded, so it is drawn in plain colours.", error);
    return null;
  }
}

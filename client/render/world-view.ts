import { Container } from "pixi.js";
import type { GameMap } from "../../shared/map/game-map.ts";
import type { MatchState } from "../../shared/protocol/state.ts";
import type { Rules } from "../../shared/sim/mode.ts";
import { Space } from "../../shared/space/space.ts";
import type { Point } from "../../shared/space/vector.ts";
import type { Frame } from "../net/frame.ts";
import type { Paint } from "../net/paint.ts";
import type { Correction, Scene } from "../net/scene.ts";
import { Borders } from "./borders.ts";
import { Camera, type CameraMode, type ScreenSize } from "./camera.ts";
import { ChunkLayer } from "./chunk-layer.ts";
import { DebugOverlay } from "./debug-overlay.ts";
import { groundPainter } from "./ground.ts";
import { Labels } from "./labels.ts";
import { Objects } from "./objects.ts";
import { cellPainter, PAINT_REACH } from "./painted-cells.ts";
import { Particles } from "./particles.ts";
import { RadarReader } from "./radar-reader.ts";
import { Ships } from "./ships.ts";
import type { Stage } from "./stage.ts";
import { Starfield } from "./starfield.ts";
import { loadTileArt, type TileArt } from "./tile-art/tile-art.ts";
import { grown, type View } from "./view.ts";

/** What to draw, and how. */
export interface DrawOptions {
  frame: Frame;
  scene: Scene;
  state: MatchState;
  screen: ScreenSize;
  camera: CameraMode;
  focus: View["focus"];
  /** The waypoints ahead of the local player. */
  route: readonly Point[];
  /** Recent corrections while the debug overlay is on, and null while it is off. */
  debug: readonly Correction[] | null;
  nowMs: number;
  reducedMotion: boolean;
}

const GROUND_CHUNK_PX = 448;
/** Smaller, since a chunk is painted again whenever one of its cells changes. */
const PAINT_CHUNK_PX = 256;
const SHAKE_MS = 240;
const SHAKE_PX = 5;
/** Leaves room for the shake. */
const SIGHT_SHARE = 0.97;

/** Draws frames of one map and mode. */
export class WorldView {
  readonly camera = new Camera();
  readonly #stage: Stage;
  readonly #map: GameMap;
  readonly #unwrapped: Space;
  readonly #root = new Container();
  readonly #floor = new Container();
  readonly #paintHolder = new Container();
  readonly #stars = new Starfield();
  readonly #borders = new Borders();
  readonly #labels = new Labels();
  readonly #debug = new DebugOverlay();
  readonly #radar = new RadarReader();
  readonly #ground: ChunkLayer;
  readonly #ships: Ships;
  readonly #objects: Objects;
  readonly #particles: Particles;
  #painted: { source: Paint; layer: ChunkLayer } | undefined;
  #art: TileArt | null = null;
  #drawnAtMs = 0;
  #shakenAtMs = Number.NEGATIVE_INFINITY;

  constructor(stage: Stage, map: GameMap, rules: Rules) {
    this.#stage = stage;
    this.#map = map;
    this.#unwrapped = new Space({ ...map.space, edgeX: "clamp", edgeY: "clamp" });
    this.#ground = new ChunkLayer(map.space, GROUND_CHUNK_PX, groundPainter(map, rules));
    this.#ships = new Ships(rules, this.#labels);
    this.#objects = new Objects(rules, this.#labels);
    this.#particles = new Particles(rules);
    const { under, hulls, over, bars } = this.#ships;
    const { glows, things, shots } = this.#objects;
    const { walls, shade } = this.#borders;
    const upper = [
      walls,
      glows,
      under,
      things,
      hulls,
      over,
      shots,
      this.#particles.pool,
      bars,
      this.#labels.pool,
      shade,
    ];
    this.#floor.addChild(this.#stars.pool.container, this.#ground.pool.container);
    this.#root.addChild(this.#floor, this.#paintHolder, ...upper.map(({ container }) => container));
    this.#root.addChild(this.#debug.graphics);
  }

  /** Shows the map's own art in place of the plain terrain, if it has any. */
  async useTileArt(serverUrl: string): Promise<void> {
    const art = await loadTileArt(serverUrl, this.#map);
    if (!art || this.#root.destroyed) return art?.destroy();
    this.#art = art;
    this.#ground.pool.flush();
    this.#ground.pool.container.visible = false;
    this.#ground.destroy();
    this.#floor.addChild(art.container);
  }

  drawn(): ReturnType<Ships["drawn"]> {
    return this.#ships.drawn();
  }

  /** Draws a frame, and returns how it was framed. */
  draw(options: DrawOptions): View {
    const { frame, scene, state, debug } = options;
    const { space } = this.#map;
    const view = this.#aim(options);
    this.#stars.draw(view);
    if (this.#art) this.#art.update(view.viewport);
    else this.#ground.draw(view);
    this.#drawPaint(view, scene.paint);
    const wholeMap = options.camera === "map";
    this.#borders.draw(view, space, grown(this.camera.screenRect, SHAKE_PX / view.scale), wholeMap);
    this.#objects.draw(view, frame, options.route, wholeMap ? this.#radar.unseen(state, space, view.focus) : []);
    this.#ships.draw(view, frame);
    this.#particles.draw(view, frame);
    this.#labels.flush(view.nowMs);
    this.#debug.graphics.visible = debug !== null;
    if (debug) this.#debug.draw(view, space, frame, state, debug);
    this.#stage.render(this.#root);
    return view;
  }

  destroy(): void {
    this.#art?.destroy();
    this.#root.destroy({ children: true });
    this.#ground.destroy();
    this.#painted?.layer.destroy();
    this.#labels.destroy();
  }

  #aim({ frame, scene, state, screen, camera: mode, focus, nowMs, reducedMotion }: DrawOptions): View {
    const { camera } = this;
    const space = scene.seams ? this.#map.space : this.#unwrapped;
    if (mode === "map") camera.showMap(space, screen);
    else camera.follow(space, screen, focus ?? camera.centre, state.sightRadius * SIGHT_SHARE);
    const struck = frame.events.some(
      ({ type, player }) => player === focus?.id && (type === "hurt" || type === "death"),
    );
    if (struck && !reducedMotion && mode === "follow") this.#shakenAtMs = nowMs;
    const shakePx = SHAKE_PX * Math.max(0, 1 - (nowMs - this.#shakenAtMs) / SHAKE_MS);

    const { scale, screenRect } = camera;
    const density = this.#stage.fit(screen);
    this.#root.scale.set(scale * density);
    this.#root.position.set(
      (shakePx * Math.sin(nowMs / 13) - screenRect.x * scale) * density,
      (shakePx * Math.cos(nowMs / 17) - screenRect.y * scale) * density,
    );
    const elapsedMs = nowMs - this.#drawnAtMs;
    this.#drawnAtMs = nowMs;
    const viewport = grown(camera.viewport(space), shakePx / scale);
    return { space, viewport, scale, density, nowMs, elapsedMs, focus, reducedMotion };
  }

  /** The layer exists only once something is painted, and again for each new scene. */
  #drawPaint(view: View, source: Paint): void {
    const { space, terrain } = this.#map;
    const changes = source.takeChanges();
    if (this.#painted && this.#painted.source !== source) {
      this.#painted.layer.pool.container.destroy({ children: true });
      this.#painted.layer.destroy();
      this.#painted = undefined;
    }
    if (!terrain) return;
    if (this.#painted) {
      const reach = Math.max(space.width / terrain.columns, space.height / terrain.rows) + PAINT_REACH;
      for (const cell of changes)
        this.#painted.layer.invalidate(grown({ ...terrain.centre(cell), width: 0, height: 0 }, reach));
    } else if (changes.length > 0) {
      const layer = new ChunkLayer(space, PAINT_CHUNK_PX, cellPainter(space, terrain, source.cells));
      this.#painted = { source, layer };
      this.#paintHolder.addChild(layer.pool.container);
    }
    this.#painted?.layer.draw(view);
  }
}

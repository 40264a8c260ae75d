import { Container } from "pixi.js";
import type { GameMap } from "../../shared/map/game-map.ts";
import { sightOf } from "../../shared/protocol/sight.ts";
import type { MatchState } from "../../shared/protocol/state.ts";
import type { Rules } from "../../shared/sim/rules.ts";
import { Space } from "../../shared/space/space.ts";
import type { Point } from "../../shared/space/vector.ts";
import type { Frame } from "../net/frame.ts";
import type { Correction, Scene } from "../net/scene.ts";
import { ModeImages } from "./bodies/mode-images.ts";
import { Ships } from "./bodies/ships.ts";
import { Shots } from "./bodies/shots.ts";
import { Things } from "./bodies/things.ts";
import { Camera, type CameraMode, type ScreenSize } from "./camera.ts";
import type { Cue } from "./cues.ts";
import { DebugOverlay } from "./debug-overlay.ts";
import { Borders } from "./ground/borders.ts";
import { Ground } from "./ground/ground.ts";
import { Guides } from "./guides.ts";
import { Labels } from "./labels.ts";
import { Particles } from "./particles.ts";
import { RadarReader } from "./radar-reader.ts";
import { joltOf, MAX_SHAKE_PX, Shake } from "./shake.ts";
import type { Stage } from "./stage.ts";
import { grown, type View } from "./view.ts";

/** What to draw, and how. */
export interface DrawOptions {
  frame: Frame;
  cues: readonly Cue[];
  scene: Scene;
  state: MatchState;
  screen: ScreenSize;
  camera: CameraMode;
  focus: View["focus"];
  /** The local player's move input, and the waypoints ahead of it. */
  pilot: { move: Point; route: readonly Point[] } | undefined;
  /** Recent corrections while the debug overlay is on, and null while it is off. */
  debug: readonly Correction[] | null;
  nowMs: number;
  reducedMotion: boolean;
}

/** Leaves room for the shake. */
const SIGHT_SHARE = 0.97;
const ZOOM_MS = 400;

/** Draws frames of one map and mode. */
export class WorldView {
  readonly camera = new Camera();
  readonly #stage: Stage;
  readonly #map: GameMap;
  readonly #rules: Rules;
  readonly #unwrapped: Space;
  /**
   * Pixi sends vertices to the GPU as float32, relative to the root. With the camera's transform one level below the
   * root they are in pixels by then, however far from the origin the camera is.
   */
  readonly #world = new Container();
  readonly #root = new Container({ children: [this.#world] });
  readonly #borders = new Borders();
  readonly #labels = new Labels();
  readonly #images = new ModeImages();
  readonly #debug = new DebugOverlay();
  readonly #radar = new RadarReader();
  readonly #shake = new Shake();
  readonly #ground: Ground;
  readonly #guides: Guides;
  readonly #things: Things;
  readonly #ships: Ships;
  readonly #shots: Shots;
  readonly #particles: Particles;
  #drawnAtMs = Number.NEGATIVE_INFINITY;
  #zoomOut = 1;

  constructor(stage: Stage, map: GameMap, rules: Rules) {
    this.#stage = stage;
    this.#map = map;
    this.#rules = rules;
    this.#unwrapped = new Space({ ...map.space, edgeX: "clamp", edgeY: "clamp" });
    this.#ground = new Ground(map, rules);
    this.#guides = new Guides(rules);
    this.#things = new Things(rules, this.#labels, this.#images);
    this.#ships = new Ships(rules, this.#labels, this.#images);
    this.#shots = new Shots(rules);
    this.#particles = new Particles(rules);
    const [things, ships] = [this.#things, this.#ships];
    const backToFront = [
      this.#ground,
      this.#borders.walls,
      things.markings,
      things.dots,
      this.#guides.marks,
      things.glows,
      ships.under,
      things.bodies,
      ships.bubbles,
      ships.hulls,
      ships.over,
      this.#shots.pool,
      this.#particles.pool,
      ships.bars,
      this.#labels.pool,
      this.#borders.shade,
      this.#guides.arrows,
    ];
    this.#world.addChild(...backToFront.map(({ container }) => container), this.#debug.graphics);
  }

  /** Fetches the map's and the mode's own art, if they have any. What fails is drawn in plain shapes, and it rejects. */
  async loadArt(serverUrl: string): Promise<void> {
    await Promise.all([this.#ground.useTileArt(serverUrl), this.#images.load(serverUrl, this.#rules)]);
  }

  drawn(): ReturnType<Ships["drawn"]> {
    return this.#ships.drawn();
  }

  /** Draws a frame, and returns how it was framed. */
  draw(options: DrawOptions): View {
    const { frame, cues, scene, state, debug, pilot } = options;
    const { space } = this.#map;
    const view = this.#aim(options);
    const wholeMap = options.camera === "map";
    const route = frame.self && pilot ? [frame.self, ...pilot.route] : [];
    this.#ground.draw(view, frame.changedCells, scene.paint);
    this.#borders.draw(view, space, grown(this.camera.screenRect, MAX_SHAKE_PX / view.scale), wholeMap);
    this.#guides.draw(view, route, wholeMap ? this.#radar.unseen(state, space, view.focus) : [], frame.things);
    this.#things.draw(view, frame);
    this.#ships.draw(view, frame, pilot?.move);
    this.#shots.draw(view, frame);
    this.#particles.draw(view, frame, cues);
    this.#labels.flush(view.nowMs);
    this.#debug.graphics.visible = debug !== null;
    if (debug) this.#debug.draw(view, space, frame, state, debug);
    this.#stage.render(this.#root);
    return view;
  }

  destroy(): void {
    this.#ground.destroy();
    this.#root.destroy({ children: true });
    this.#labels.destroy();
    this.#images.destroy();
  }

  #aim({ frame, cues, scene, state, screen, camera: mode, focus, nowMs, reducedMotion }: DrawOptions): View {
    const { camera } = this;
    const space = scene.seams ? this.#map.space : this.#unwrapped;
    const elapsedMs = nowMs - this.#drawnAtMs;
    this.#drawnAtMs = nowMs;
    // The camera eases out as the server's sight of a grown player does.
    if (focus) this.#zoomOut += (sightOf(1, focus.radius) - this.#zoomOut) * (1 - Math.exp(-elapsedMs / ZOOM_MS));
    if (mode === "map") camera.showMap(space, screen);
    else camera.follow(space, screen, focus ?? camera.centre, state.sightRadius * SIGHT_SHARE, this.#zoomOut);
    if (focus && !reducedMotion && mode === "follow") this.#shake.jolt(joltOf(space, focus, frame, cues), nowMs);

    const shake = this.#shake.at(nowMs);
    const { scale, screenRect } = camera;
    const density = this.#stage.fit(screen);
    this.#world.scale.set(scale * density);
    this.#world.position.set((shake.x - screenRect.x * scale) * density, (shake.y - screenRect.y * scale) * density);
    const viewport = grown(camera.viewport(space), shake.reach / scale);
    return { space, viewport, scale, density, nowMs, elapsedMs, focus, reducedMotion };
  }
}

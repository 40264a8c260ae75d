import type { GameMap } from "../../shared/map/game-map.ts";
import type { MatchState } from "../../shared/protocol/state.ts";
import type { Rules } from "../../shared/sim/rules.ts";
import { clamp, type Point, type Rect } from "../../shared/space/vector.ts";
import type { DrawnThing, Frame } from "../net/frame.ts";
import type { Scene } from "../net/scene.ts";
import { isDot } from "./bodies/dots.ts";
import { circle, createPen, fill, outline, type Pen, stroke } from "./canvas.ts";
import { boundsOfCell, sampleCells } from "./ground/cells.ts";
import { PAINT_COLORS } from "./ground/painted-cells.ts";
import { groundColors } from "./ground/plain-ground.ts";
import { type Painter, Sheet } from "./ground/sheet.ts";
import { css, emblemOf, playerColor, teamColor, thingColor, WALL_COLOR } from "./palette.ts";
import { RadarReader } from "./radar-reader.ts";
import type { View } from "./view.ts";

/** The longer side, in CSS pixels at full size. */
const SIDE_PX = 176;
const MIN_SIDE_PX = 32;
const DENSITY = 2;
const PAINT_EVERY_MS = 500;
/** The diamond. */
const THING_EMBLEM = 4;
/** With more things than this in view, the dots among them are left out. */
const MAX_MARKED_DOTS = 100;

/**
 * The whole map in small: terrain, paint, ships, the radar's blips and the part that is on screen.
 * It scrolls along a wrapped axis to keep the player in the middle, so a bearing on it is always the short way.
 */
export class Minimap {
  readonly #map: GameMap;
  readonly #pen: Pen;
  readonly #ground: Sheet;
  readonly #groundPainter: Painter;
  readonly #paint: Pen;
  readonly #radar = new RadarReader();
  readonly #width: number;
  readonly #height: number;
  /** The one period that is shown. */
  #window: Rect;
  /** Marks shrink less than the map does on a small screen. */
  #markScale = 1;
  #paintedAtMs = Number.NEGATIVE_INFINITY;

  constructor(map: GameMap, rules: Rules) {
    const { space, terrain } = map;
    const side = (length: number): number =>
      Math.round(clamp((SIDE_PX * length) / Math.max(space.width, space.height), MIN_SIDE_PX, SIDE_PX));
    this.#map = map;
    this.#window = space;
    this.#width = side(space.width);
    this.#height = side(space.height);
    this.#pen = createPen(this.#width * DENSITY, this.#height * DENSITY);
    this.#pen.scale(DENSITY, DENSITY);
    this.#ground = new Sheet(space, this.#width * DENSITY, this.#height * DENSITY);
    this.#paint = createPen(this.#width, this.#height);
    this.#groundPainter = (pen, region) => {
      if (!terrain) return false;
      const colors = groundColors(map, rules, this.#width / terrain.columns);
      sampleCells(pen, terrain, (cell) => terrain.cells[cell], region, colors);
      return true;
    };
  }

  /** Takes note of changed cells. Call it for every frame, drawn or not. */
  invalidate(cells: readonly number[]): void {
    const { space, terrain } = this.#map;
    if (!terrain) return;
    for (const cell of cells) {
      const bounds = boundsOfCell(terrain, cell, 0);
      for (const corner of space.copies(bounds, space)) this.#ground.invalidate({ ...bounds, ...corner });
    }
  }

  get canvas(): HTMLCanvasElement {
    return this.#pen.canvas;
  }

  draw(view: View, { players, things, self }: Frame, scene: Scene, state: MatchState): void {
    const pen = this.#pen;
    const { space } = this.#map;
    if (view.nowMs - this.#paintedAtMs > PAINT_EVERY_MS) this.#refreshPaint(view, scene, state);
    this.#ground.repaint(this.#groundPainter, (this.#width * DENSITY) / space.width);
    pen.clearRect(0, 0, this.#width, this.#height);
    this.#centreOn(view.focus);
    this.#markScale = Math.sqrt(this.#width / (this.canvas.clientWidth || this.#width));
    for (const period of space.copies(space, this.#window)) {
      // Whole pixels, or a line would show where two periods meet.
      const corner = this.#place(period);
      const [x, y] = [corner.x, corner.y].map((px) => Math.round(px * DENSITY) / DENSITY);
      for (const { canvas } of [this.#ground, this.#paint]) pen.drawImage(canvas, x, y, this.#width, this.#height);
    }
    this.#drawWalls();

    const { width, height } = view.viewport;
    const { x, y } = this.#place(view.focus ?? space);
    const [across, down] = [(width / space.width) * this.#width, (height / space.height) * this.#height];
    pen.strokeStyle = css(0xffffff, 0.3);
    pen.lineWidth = 1;
    if (view.focus) pen.strokeRect(x - across / 2, y - down / 2, across, down);

    for (const blip of this.#radar.unseen(state, space, view.focus))
      this.#mark(blip, blip.team, 2 + blip.count * 0.35, css(teamColor(blip.team), 0.7));
    this.#markThings(things, scene.rules);
    for (const player of players) {
      if (player.alive)
        this.#mark(player, player.team, this.#sizeOf(player, 3.2), css(playerColor(player.id, player.team, self?.id)));
    }
    if (view.focus) stroke(pen, circle(6 * this.#markScale, x, y), "#fff", 1.5);
  }

  #markThings(things: readonly DrawnThing[], rules: Rules): void {
    for (const thing of things) {
      const look = rules.things?.[thing.kind];
      if (!look || (things.length > MAX_MARKED_DOTS && isDot(thing, look))) continue;
      const color = thingColor(thing, look);
      if (look.shape === "goal") {
        const radiusPx = this.#sizeOf(thing, 4) * this.#markScale;
        for (const { x, y } of this.#places(thing, radiusPx)) stroke(this.#pen, circle(radiusPx, x, y), css(color), 2);
      } else if (look.shape === "ball") this.#mark(thing, 0, this.#sizeOf(thing, 4), css(color));
      else if (look.shape === "rock") this.#mark(thing, 0, this.#sizeOf(thing, 1.5), css(color, 0.6));
      else this.#mark(thing, THING_EMBLEM, this.#sizeOf(thing, look.pointer ? 3.5 : 2), css(color));
    }
  }

  /** The size of a mark that is to scale with its body, and at least `minPx`. */
  #sizeOf({ radius }: { radius: number }, minPx: number): number {
    return Math.max(minPx, (radius * this.#width) / this.#map.space.width / this.#markScale);
  }

  #centreOn(focus: Point | null): void {
    const { x, y, width, height, edgeX, edgeY } = this.#map.space;
    if (!focus) return;
    const corner = { x: edgeX === "wrap" ? focus.x - width / 2 : x, y: edgeY === "wrap" ? focus.y - height / 2 : y };
    this.#window = { ...corner, width, height };
  }

  /** The radar's coarse paint is current everywhere, while the exact cells are current only near the player. */
  #refreshPaint({ nowMs, focus }: View, scene: Scene, state: MatchState): void {
    const { space, terrain } = this.#map;
    const pen = this.#paint;
    this.#paintedAtMs = nowMs;
    if (!terrain || !state.paint?.size) return void pen.clearRect(0, 0, this.#width, this.#height);
    pen.setTransform(this.#width / space.width, 0, 0, this.#height / space.height, 0, 0);
    sampleCells(pen, terrain, (cell) => scene.paint.cells[cell], space, PAINT_COLORS);
    pen.resetTransform();
    const coarse = this.#radar.read(state)?.paint;
    if (!coarse || !focus) return;
    const { columns, rows, teams } = coarse;
    teams.forEach((team, at) => {
      const [column, row] = [at % columns, Math.floor(at / columns)];
      const x = space.x + ((column + 0.5) * space.width) / columns;
      const y = space.y + ((row + 0.5) * space.height) / rows;
      if (space.distance(focus, { x, y }) <= state.sightRadius) return;
      const [left, right] = [column, column + 1].map((edge) => Math.round((edge * this.#width) / columns));
      const [top, bottom] = [row, row + 1].map((edge) => Math.round((edge * this.#height) / rows));
      pen.fillStyle = css(...PAINT_COLORS[team]);
      pen.clearRect(left, top, right - left, bottom - top);
      pen.fillRect(left, top, right - left, bottom - top);
    });
  }

  #drawWalls(): void {
    const { edgeX, edgeY } = this.#map.space;
    const pen = this.#pen;
    pen.fillStyle = css(WALL_COLOR);
    for (const x of edgeX === "clamp" ? [0, this.#width - 2] : []) pen.fillRect(x, 0, 2, this.#height);
    for (const y of edgeY === "clamp" ? [0, this.#height - 2] : []) pen.fillRect(0, y, this.#width, 2);
  }

  #mark(point: Point, emblem: number, sizePx: number, color: string): void {
    const radiusPx = sizePx * this.#markScale;
    for (const { x, y } of this.#places(point, radiusPx)) {
      const shape = outline(emblemOf(emblem), x, y, radiusPx);
      stroke(this.#pen, shape, css(0, 0.6), 1.5);
      fill(this.#pen, shape, color);
    }
  }

  #places({ x, y }: Point, radiusPx: number): Point[] {
    const { space } = this.#map;
    const radius = radiusPx * Math.min(space.width / this.#width, space.height / this.#height);
    return space.copies({ x, y, radius }, this.#window).map((copy) => this.#place(copy));
  }

  #place({ x, y }: Point): Point {
    const shown = this.#window;
    return { x: ((x - shown.x) / shown.width) * this.#width, y: ((y - shown.y) / shown.height) * this.#height };
  }
}

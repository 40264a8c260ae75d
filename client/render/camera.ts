import type { Space } from "../../shared/space/space.ts";
import { lengthOf, type Point, type Rect } from "../../shared/space/vector.ts";

export type CameraMode = "follow" | "map";

/** In CSS pixels. */
export interface ScreenSize {
  width: number;
  height: number;
}

/** The follow camera shows about this many square units on any screen, so that a big one gives no advantage. */
const FOLLOW_AREA = 1180 * 740;
/** Keeps ships legible on a phone. */
const MIN_FOLLOW_SCALE = 0.68;
/** Bounds the copies of each body on a tiny or very thin map. */
const MAX_PERIODS = 7;
/** The share of the screen that the whole map takes, which leaves its edges and corners in plain view. */
const MAP_SHARE = 0.88;

/** Chooses the part of the endless plane that is on screen. */
export class Camera {
  /** Not confined: following a ship across a seam carries it on, outside the bounds. */
  centre: Point = { x: 0, y: 0 };
  /** CSS pixels to a unit. */
  scale = 1;
  #screen: ScreenSize = { width: 1, height: 1 };
  #following = false;

  /**
   * Centres on `target`, showing nothing farther from it than `sightRadius` unless that is 0.
   * `zoomOut` multiplies both that distance and the one that it would show anyway.
   */
  follow(space: Space, screen: ScreenSize, target: Point, sightRadius: number, zoomOut = 1): void {
    const { width, height } = screen;
    this.#screen = screen;
    this.centre = this.#following ? space.nearestCopy(target, this.centre) : { x: target.x, y: target.y };
    this.#following = true;
    const usualScale = Math.max(
      Math.sqrt((width * height) / FOLLOW_AREA),
      MIN_FOLLOW_SCALE,
      sightRadius > 0 ? lengthOf(width, height) / 2 / sightRadius : 0,
    );
    this.scale = Math.max(usualScale / zoomOut, width / space.width / MAX_PERIODS, height / space.height / MAX_PERIODS);
  }

  showMap(space: Space, screen: ScreenSize): void {
    this.#screen = screen;
    this.#following = false;
    this.centre = { x: space.x + space.width / 2, y: space.y + space.height / 2 };
    this.scale = MAP_SHARE * Math.min(screen.width / space.width, screen.height / space.height);
  }

  /** The whole screen, in units. */
  get screenRect(): Rect {
    return this.#around(this.#screen.width / this.scale, this.#screen.height / this.scale);
  }

  /** The part of the screen that is filled with copies. */
  viewport(space: Space): Rect {
    const { width, height } = this.screenRect;
    return this.#around(Math.min(width, space.width * MAX_PERIODS), Math.min(height, space.height * MAX_PERIODS));
  }

  toWorld({ x, y }: Point): Point {
    const rect = this.screenRect;
    return { x: rect.x + x / this.scale, y: rect.y + y / this.scale };
  }

  /** From a body to a point on screen: straight from the followed copy, or the short way when the whole map is shown. */
  offsetTo(space: Space, body: Point, pointer: Point): Point {
    const target = this.toWorld(pointer);
    if (!this.#following) return space.offset(body, target);
    return { x: target.x - this.centre.x, y: target.y - this.centre.y };
  }

  #around(width: number, height: number): Rect {
    return { x: this.centre.x - width / 2, y: this.centre.y - height / 2, width, height };
  }
}

import type { GameMap } from "../../../shared/map/game-map.ts";
import { PLAYER_RADIUS } from "../../../shared/map/scale.ts";
import { Navigator, type Route } from "../../../shared/navigation/navigator.ts";
import type { Rules } from "../../../shared/sim/rules.ts";
import { angleOf } from "../../../shared/space/exact.ts";
import type { Point } from "../../../shared/space/vector.ts";
import type { Frame } from "../../net/frame.ts";
import type { Controls, PredictedBody } from "../../net/scene.ts";
import type { Camera } from "../../render/camera.ts";
import { assistAim } from "./aim-assist.ts";
import { type Binding, bindingsOf, PadButton } from "./bindings.ts";
import type { Pad } from "./gamepad.ts";
import { Keyboard } from "./keyboard.ts";
import { Mouse } from "./mouse.ts";
import { TouchButtons } from "./touch-buttons.ts";
import { TouchSticks } from "./touch-sticks.ts";

/** Keys give eight directions, so each may be bent half way to the next. A stick needs less. */
const KEY_CONE = Math.PI / 8;
const STICK_CONE = Math.PI / 24;
/** Once the mouse has lain still this long, Space fires the way the ship is going. */
const MOUSE_IDLE_MS = 4000;
/** An arrival is only predicted, so the goal is kept until the server has had time to agree. */
const SETTLE_TICKS = 45;

const isPushed = (vector: Point | undefined): vector is Point => Boolean(vector && (vector.x || vector.y));

export interface PilotOptions {
  surface: HTMLElement;
  map: GameMap;
  rules: Rules;
  pad: Pad;
  camera: Camera;
  /** A clicked goal has turned out to be unreachable. */
  onBlocked: () => void;
  signal: AbortSignal;
}

/** Merges keyboard, mouse, touch, gamepad and a clicked goal into the local player's controls. */
export class Pilot {
  readonly sticks: TouchSticks;
  readonly touchButtons: TouchButtons;
  /** The move input of the last tick. */
  move: Point = { x: 0, y: 0 };
  readonly #bindings: Binding[];
  readonly #options: PilotOptions;
  readonly #keyboard: Keyboard;
  readonly #mouse: Mouse;
  readonly #navigator: Navigator;
  #destination: { goal: Point; route: Route; restedTicks: number } | null = null;
  #frame: Frame | null = null;
  /** The direction last asked for by anything but the mouse, and when the mouse was last overruled. */
  #pointed = { aim: 0, cone: 0, atMs: 0 };

  constructor(options: PilotOptions) {
    const { surface, map, rules, signal } = options;
    const { weapon } = rules;
    const setGoal = (at: Point): void => this.#setGoal(at);
    this.#options = options;
    this.#bindings = bindingsOf(rules);
    this.touchButtons = new TouchButtons(rules.buttons ?? [], signal);
    this.#keyboard = new Keyboard(
      this.#bindings.flatMap(({ keys }) => keys),
      signal,
    );
    this.#mouse = new Mouse(surface, Boolean(weapon), setGoal, signal);
    this.sticks = new TouchSticks(surface, Boolean(weapon), setGoal, signal);
    this.#navigator = new Navigator({ map }, rules.movement);
    addEventListener("blur", () => this.release(), { signal });
    document.addEventListener("visibilitychange", () => this.release(), { signal });
  }

  /** The waypoints ahead. */
  get route(): readonly Point[] {
    return this.#destination?.route.waypoints ?? [];
  }

  /** Lets go of everything, since no key-up reaches a window that has lost the focus. */
  release(): void {
    for (const device of [this.#keyboard, this.#mouse, this.sticks, this.touchButtons]) device.release();
  }

  /** Takes in the frame about to be drawn, and turns its ship to the present aim without waiting for a tick. */
  see(frame: Frame): void {
    this.#frame = frame;
    if (!frame.self) return;
    if (!frame.self.alive || frame.self.jumped) this.#destination = null;
    frame.self.aim = this.#aim();
  }

  /** The controls for one tick. */
  readonly steer = (self: PredictedBody): Controls => {
    const keyboard = this.#keyboard;
    const mouse = this.#mouse;
    const { pad, rules } = this.#options;
    const nowMs = performance.now();
    const pushed = [keyboard.move, this.sticks.move, pad.move].find(isPushed);
    if (pushed) this.#destination = null;
    const move = pushed ?? this.#followRoute(self);

    const stickAim = [this.sticks.aim, pad.aim].find(isPushed);
    const aimed = stickAim ?? (isPushed(keyboard.aim) ? keyboard.aim : undefined);
    if (aimed) this.#pointed = { aim: angleOf(aimed), cone: stickAim ? STICK_CONE : KEY_CONE, atMs: nowMs };
    else if (isPushed(move)) Object.assign(this.#pointed, { aim: angleOf(move), cone: KEY_CONE });
    if (pad.fire || (keyboard.fire && nowMs - mouse.movedAtMs > MOUSE_IDLE_MS)) this.#pointed.atMs = nowMs;

    const fire = Boolean(rules.weapon && (aimed || keyboard.fire || mouse.fire || pad.fire));
    const pressed = this.#bindings.filter((binding) => this.#isDown(binding));
    const buttons = Object.fromEntries(pressed.map(({ name }) => [name, true]));
    for (const device of [keyboard, mouse, pad, this.touchButtons]) device.endTick();
    this.move = move;
    return { moveX: move.x, moveY: move.y, aim: this.#aim(), fire, buttons };
  };

  #isDown({ name, keys, pad }: Binding): boolean {
    return (
      keys.some((key) => this.#keyboard.isDown(key)) ||
      this.#options.pad.isDown(PadButton[pad]) ||
      this.touchButtons.isDown(name)
    );
  }

  #aim(): number {
    const { map, rules, camera } = this.#options;
    const { position, movedAtMs } = this.#mouse;
    const { aim, cone, atMs } = this.#pointed;
    const frame = this.#frame;
    if (!frame?.self || !rules.weapon) return aim;
    if (!position || movedAtMs < atMs) return assistAim(map.space, rules, frame, aim, cone);
    return angleOf(camera.offsetTo(map.space, frame.self, position));
  }

  #setGoal(at: Point): void {
    const { map, camera } = this.#options;
    const radius = this.#frame?.self?.radius ?? PLAYER_RADIUS;
    const point = map.space.confine(camera.toWorld(at), radius);
    const goal = map.terrain?.nearestFit(point, radius) ?? point;
    this.#destination = { goal, route: this.#destination?.route ?? this.#navigator.route(), restedTicks: 0 };
  }

  #followRoute(self: PredictedBody): Point {
    if (!this.#destination) return { x: 0, y: 0 };
    const { goal, route } = this.#destination;
    this.#navigator.beginTick();
    const move = route.steer(self, goal);
    if (route.status === "blocked") this.#options.onBlocked();
    // A ship that cannot stop would circle its goal for ever.
    const passed = route.status === "arrived" && this.#options.rules.movement?.kind === "forward";
    this.#destination.restedTicks = route.status === "arrived" ? this.#destination.restedTicks + 1 : 0;
    if (route.status === "blocked" || passed || this.#destination.restedTicks > SETTLE_TICKS) this.#destination = null;
    return move;
  }
}

import type { GameMap } from "../../shared/map/game-map.ts";
import type { PlayerState } from "../../shared/protocol/state.ts";
import { flightTicks, shotVelocity, timeOfContact } from "../../shared/sim/flight.ts";
import type { Rules, Weapon } from "../../shared/sim/rules.ts";
import type { Point } from "../../shared/space/vector.ts";
import { targetsIn } from "./aiming.ts";
import type { DrawnShot, Frame } from "./frame.ts";

interface Flight {
  id: string;
  team: number;
  origin: Point;
  velocity: Point;
  /** On the timeline that it is drawn on. */
  firedTick: number;
  lifeTicks: number;
  /** Whether it has met a body, so that its end no longer depends on the walls. */
  struck: boolean;
  /** The local player's shots run on its own tick, and stop at targets as they are drawn, as the server will judge. */
  local: boolean;
  /** Ticks of flight already drawn; negative before its first frame. */
  drawnAge: number;
}

/** A shot this old when it is first heard of is history: its shooter has only just come into view. */
const STALE_TICKS = 8;
/** Flights are dropped this long after their end, in case nobody draws. */
const FORGET_TICKS = 90;

/** The shots in flight. The server tells of each once; its path follows from the weapon and the walls. */
export class Shots {
  readonly #map: GameMap;
  readonly #rules: Rules;
  readonly #weapon: Weapon;
  readonly #heard = new WeakMap<PlayerState, { shotTick?: number; struckTick?: number }>();
  #flights: Flight[] = [];

  constructor(map: GameMap, rules: Rules, weapon: Weapon) {
    this.#rules = rules;
    this.#map = map;
    this.#weapon = weapon;
  }

  /** Reads what a remote player's record says of its last shot. */
  receive(id: string, record: PlayerState, tick: number): void {
    const { shotTick, shotX = 0, shotY = 0, shotAim = 0, struckTick, struckDistance = 0 } = record;
    const heard = this.#heard.get(record);
    if (heard?.shotTick === shotTick && heard?.struckTick === struckTick) return;
    this.#heard.set(record, { shotTick, struckTick });
    if (shotTick !== undefined && shotTick !== heard?.shotTick && tick - shotTick < STALE_TICKS) {
      this.#flights = this.#flights.filter(
        (flight) => flight.local || tick - flight.firedTick - flight.lifeTicks < FORGET_TICKS,
      );
      this.launch({ id, team: record.team }, { x: shotX, y: shotY }, shotAim, shotTick, false);
    }
    const struck = this.#flights.find((flight) => flight.id === id && flight.firedTick === struckTick);
    if (struck) Object.assign(struck, { struck: true, lifeTicks: struckDistance / this.#weapon.speed });
  }

  launch(
    { id, team }: { id: string; team: number },
    { x, y }: Point,
    aim: number,
    firedTick: number,
    local: boolean,
  ): void {
    const origin = { x, y };
    const velocity = shotVelocity(this.#weapon, aim);
    const lifeTicks = flightTicks(this.#map, this.#weapon, origin, velocity);
    this.#flights.push({ id, team, origin, velocity, firedTick, lifeTicks, struck: false, local, drawnAge: -1 });
  }

  /** Adds the shots and their events to a frame that has its players and things. */
  draw(frame: Frame, localTick: number): void {
    this.#flights = this.#flights.filter((flight) => {
      if (frame.changedCells.length > 0 && !flight.struck) this.#retrace(flight);
      const age = flight.local
        ? Math.max(0, flight.drawnAge, localTick - flight.firedTick)
        : frame.tick - flight.firedTick;
      if (age < 0) return true;
      if (flight.drawnAge < 0) frame.events.push({ type: "shot", player: flight.id, ...flight.origin });
      if (flight.local) this.#stopAtTargets(flight, age, frame);
      flight.drawnAge = age;
      const shot = this.#at(flight, Math.min(age, flight.lifeTicks));
      const flying = age < flight.lifeTicks;
      const stoppedShort = flight.lifeTicks < this.#weapon.range / this.#weapon.speed;
      if (flying) frame.shots.push(shot);
      else if (stoppedShort) frame.events.push({ type: "impact", player: flight.id, x: shot.x, y: shot.y });
      return flying;
    });
  }

  #at({ id, team, origin, velocity }: Flight, age: number): DrawnShot {
    const { x, y } = this.#map.space.confine({ x: origin.x + velocity.x * age, y: origin.y + velocity.y * age });
    return { shooter: id, team, x, y, vx: velocity.x, vy: velocity.y, distance: age * this.#weapon.speed };
  }

  /** A wall has come or gone, so the rest of the way is looked at anew. */
  #retrace(flight: Flight): void {
    const flown = Math.max(0, Math.floor(flight.drawnAge));
    const from = this.#at(flight, flown);
    const weapon = { ...this.#weapon, range: this.#weapon.range - from.distance };
    flight.lifeTicks = flown + flightTicks(this.#map, weapon, from, flight.velocity);
  }

  #stopAtTargets(flight: Flight, age: number, frame: Frame): void {
    const since = Math.max(0, flight.drawnAge);
    const from = this.#at(flight, since);
    for (const target of targetsIn(frame, this.#rules, flight)) {
      const { x, y } = this.#map.space.offset(from, target);
      const contact = since + timeOfContact(x, y, from.vx, from.vy, this.#weapon.radius + target.radius);
      if (contact <= age) flight.lifeTicks = Math.min(flight.lifeTicks, contact);
    }
  }
}

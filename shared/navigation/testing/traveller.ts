import { canonicalInput } from "../../sim/input.ts";
import { blankMover } from "../../sim/mover.ts";
import { Physics } from "../../sim/physics.ts";
import { Navigator } from "../navigator.ts";

/** A body that really moves, by the inputs of its route. `from` may set its speed, radius and heading too. */
export class Traveller {
  turns = 0;
  /** The greatest change of velocity in one tick, after the first. */
  hardestJolt = 0;
  trail = [];

  constructor(navigator, from) {
    const physics = new Physics({ movement: navigator.movement });
    Object.assign(this, { navigator, physics, route: navigator.route(), body: { ...blankMover(), ...from } });
  }

  step(goal) {
    const { body } = this;
    const { x, y } = this.route.steer(body, goal);
    const { vx, vy } = body;
    canonicalInput({ moveX: x, moveY: y }, body.input);
    this.physics.step(this.navigator.map, [body], [], "playing");
    if (vx !== body.vx || vy !== body.vy) this.turns++;
    if (this.trail.length > 0) this.hardestJolt = Math.max(this.hardestJolt, Math.hypot(body.vx - vx, body.vy - vy));
    this.trail.push({ x: body.x, y: body.y });
    return this.route.status;
  }

  travel(goal, maxTicks = 3000) {
    for (let tick = 0; tick < maxTicks; tick++) {
      this.navigator.beginTick();
      if (["arrived", "blocked"].includes(this.step(goal))) break;
    }
    return this;
  }
}

export const travel = (map, from, goal, movement?) =>
  new Traveller(new Navigator({ map }, movement), from).travel(goal);

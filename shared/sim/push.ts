import { snapTowardZero } from "../space/exact.ts";
import type { Point } from "../space/vector.ts";
import { VELOCITY_LIMIT } from "./constants.ts";
import { cutTo, setPush } from "./movement.ts";
import type { Player } from "./player.ts";
import { Thing } from "./thing.ts";

/** Pushes add up to the limit of speed and no further, so that a mode need not count them. */
export function pushBody(body: Player | Thing, { x, y }: Point): void {
  if (body instanceof Thing) {
    const velocity = { x: body.vx + x, y: body.vy + y };
    cutTo(velocity, VELOCITY_LIMIT);
    body.vx = velocity.x;
    body.vy = velocity.y;
  } else if (body.alive) {
    // Rounded alone, so that it adds the same whether or not a pause has put the velocity into the push.
    setPush(body, body.pushX + snapTowardZero(x), body.pushY + snapTowardZero(y));
  }
}

// The movement of jump.js. The server and each player's page both run this file, so it has no imports and no state.
const GRAVITY = 1.1;
const FASTEST_FALL = 20;
const JUMP_SPEED = 19;
/** A jump still counts as one from the ground for this long after running off a ledge. */
const GRACE_TICKS = 4;

export default function move(body, input, touching) {
  // These numbers are synced, and rolled back with the rest whenever prediction is corrected.
  let [wasHeld, grace, airJumps] = body.memory;
  const held = input.buttons.jump || input.moveY < -0.5;
  if (touching.down) [grace, airJumps] = [GRACE_TICKS, 1];
  else grace = Math.max(grace - 1, 0);

  // Feet grip better than air does.
  const grip = touching.down ? 2 : 1;
  const run = Math.min(Math.max(1.5 * input.moveX, -1), 1) * body.speed;
  body.vx += Math.min(Math.max(run - body.vx, -grip), grip);

  // Letting go cuts a jump short.
  body.vy = Math.min(body.vy + (body.vy < 0 && !held ? 2 : 1) * GRAVITY, FASTEST_FALL);
  if (held && !wasHeld && (grace > 0 || airJumps > 0)) {
    body.vy = -JUMP_SPEED;
    if (grace === 0) airJumps--;
    grace = 0;
  }
  body.memory.splice(0, 3, Number(held), grace, airJumps);
}

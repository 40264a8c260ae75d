/** A custom movement for tests: gravity, a run, and a jump from the ground that `memory[0]` counts. */
export default function hop(body, input, touching) {
  body.vx = input.moveX * body.speed;
  body.vy = Math.min(body.vy + 1, 20);
  if (!touching.down || !input.buttons.jump) return;
  body.vy = -12;
  body.memory[0]++;
}

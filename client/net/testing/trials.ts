// Games played over the simulated link, with what was drawn set against what the server had.
import { createMap, football, loadMovement, rocks, World } from "../../../shared/index.ts";
import { mapOf, TORUS } from "../../../shared/map/testing/terrains.ts";
import { Random } from "../../../shared/sequence/random.ts";
import { SimulatedRoom } from "./simulated-room.ts";

const SIDE = 2400;
const FRAME_MS = 1000 / 60;
export const OPEN = createMap({ x: -700, y: 300, width: SIDE, height: SIDE, ...TORUS });
/** Pillars and slow ground that look alike from both places. */
export const WALLED = mapOf({ ...TORUS, x: -700, y: 300, cellSize: 40, columns: 60, rows: 60 }, (column, row) =>
  column % 3 === 1 && row % 3 === 1 ? 1 : column % 5 === 2 && row % 5 === 3 ? 2 : 0,
);
export const PLACES = { "mid-map": { x: 500, y: 1500 }, "across a corner": { x: -700, y: 300 } };

const shortest = (difference) => difference - SIDE * Math.round(difference / SIDE);
export const offset = (from, to) => ({ x: shortest(to.x - from.x), y: shortest(to.y - from.y) });
export const distance = (from, to) => Math.hypot(shortest(to.x - from.x), shortest(to.y - from.y));
export const percentile = (values, share) => values.toSorted((a, b) => a - b)[Math.floor(values.length * share)];
const along = (from, angle, length) => ({ x: from.x + Math.cos(angle) * length, y: from.y + Math.sin(angle) * length });
const bearing = (from, to) => Math.atan2(offset(from, to).y, offset(from, to).x);
const moveAt = (angle) => ({ moveX: Math.cos(angle), moveY: Math.sin(angle) });

/** Gravity, and a jet whose heat is remembered. Standing on something cools it at once. */
export function jetpack(body, { moveX, moveY, buttons }, touching) {
  const burns = (moveY < 0 || buttons.jet) && body.memory[0] < 20;
  body.memory[0] = touching.down ? 0 : Math.max(0, body.memory[0] + (burns ? 1 : -1.5));
  body.vx = 0.8 * body.vx + 1.5 * moveX;
  body.vy = 0.9 * body.vy + (burns ? -1.3 : 0.5);
}

export const MOVEMENTS = {
  direct: { kind: "direct" },
  thrust: { kind: "thrust", acceleration: 0.55, drag: 0.02 },
  forward: { kind: "forward", turnRate: 0.15 },
  custom: { kind: "custom", module: `data:text/javascript,${encodeURIComponent(`export default ${jetpack}`)}` },
};
await loadMovement({ name: "trial", movement: MOVEMENTS.custom });

/** A simulated room that keeps the truth of every tick, and the corrections once the client's clock has settled. */
export class Trial extends SimulatedRoom {
  corrections = [];
  crossings = 0;
  #truth = new Map();

  constructor({ mode, map = OPEN, place = PLACES["mid-map"], drive = () => new Map(), ...link }) {
    const world = new World({ map, mode: { name: "trial", endless: true, ...mode }, maxRewindTicks: 13.5 });
    super(world, { move: jetpack, ...link });
    this.drive = () => {
      const bodies = [...world.players, ...world.things];
      this.#truth.set(world.tick, new Map(bodies.map((body) => [body, { x: body.x, y: body.y, life: body.life }])));
      return drive(this);
    };
    world.spawn(this.me, map.space.confine(place));
    this.play(1);
    this.crossings = 0;
    this.scene.onCorrection = ({ distance }) => this.corrections.push(distance);
  }

  /** Draws frames for a while. `steer` is given each, and returns the controls for the next. */
  play(seconds, steer = () => ({})) {
    for (const endMs = this.nowMs + 1000 * seconds; this.nowMs < endMs; ) {
      const before = this.last?.self;
      this.last = this.frame(this.controls, FRAME_MS);
      const { self } = this.last;
      if (before && !self.jumped && Math.hypot(self.x - before.x, self.y - before.y) > SIDE / 2) this.crossings++;
      this.controls = steer(this.last);
    }
  }

  /** The server's body for one that is drawn. */
  sourceOf({ id, kind }) {
    if (!kind) return this.world.player(id);
    const order = this.decoder.state.things.get(id)?.order;
    return [...this.world.things].find((thing) => thing.id === order);
  }

  /** Where the server had a body at a tick that has passed. */
  truthAt(body, tick) {
    const [from, to] = [0, 1].map((later) => this.#truth.get(Math.floor(tick) + later)?.get(body));
    if (!from || !to || from.life !== to.life) return undefined;
    const { x, y } = offset(from, to);
    return { x: from.x + x * (tick % 1), y: from.y + y * (tick % 1), speed: Math.hypot(x, y) };
  }
}

/** Flies about a place, with a new key three times a second. */
export function wander({ kind, place, seconds = 20, ...options }) {
  const trial = new Trial({ mode: { movement: MOVEMENTS[kind], buttons: ["jet"] }, place, ...options });
  const random = new Random(3);
  let besideWalls = 0;
  trial.play(seconds, ({ self }) => {
    if (trial.world.map.terrain?.fits(trial.me.x, trial.me.y, 16.5) === false) besideWalls++;
    if (random.below(20) > 0) return trial.controls;
    return { ...moveAt(bearing(self, place) + random.between(-1, 1)), buttons: { jet: random.below(5) === 0 } };
  });
  return { corrections: trial.corrections, crossings: trial.crossings, besideWalls };
}

export const PITCH = { solid: true, things: { ball: football.things.ball } };

/** Runs at a ball from the side that sends it back over `place`, going round it first if need be. */
function chase(self, ball, place) {
  const toBall = bearing(self, ball);
  const askew = toBall - bearing(ball, place);
  const rounds = Math.cos(askew) < 0.7 && distance(ball, place) > 100;
  const clearance = Math.asin(Math.min(1, 45 / distance(self, ball)));
  return moveAt(rounds ? toBall + Math.sign(Math.sin(askew)) * clearance : toBall);
}

/** Dribbles alone over `place`, weaving, in several runs. Errors and overlaps are of frames with the ball in reach. */
export function dribble({ place, runs = 4, ...options }) {
  let touches = 0;
  const trial = new Trial({ mode: { ...PITCH, touch: () => touches++ }, place, ...options });
  const { world } = trial;
  const close = [];
  for (let run = 0; run < runs; run++) {
    const ball = world.addThing("ball", along(place, run, -200));
    world.spawn(trial.me, world.space.confine(along(place, run, -400)));
    trial.play(0.5);
    trial.play(4, ({ self, things: [drawn] }) => {
      const overlap = self.radius + drawn.radius - distance(self, drawn);
      if (overlap > -16) close.push({ ball, drawn, overlap: Math.max(0, overlap), tick: trial.scene.localTick });
      return moveAt(bearing(self, drawn) + 0.3 * Math.sin(trial.nowMs / 150));
    });
    trial.play(0.5);
    world.removeThing(ball);
  }
  const { corrections, crossings } = trial;
  const ballErrors = close.map(({ ball, drawn, tick }) => distance(drawn, trial.truthAt(ball, tick)));
  return { corrections, crossings, touches, ballErrors, overlaps: close.map(({ overlap }) => overlap) };
}

/** Runs into a rival who stands on `place`, from several sides. Gives how far ahead it is drawn in each frame. */
export function shove({ place, sides = 4, ...options }) {
  const trial = new Trial({ mode: { solid: true }, place, ...options });
  const { world, me } = trial;
  const rival = world.addPlayer({ id: "rival", name: "Rival" });
  const aheads = [];
  let pushed = 0;
  for (let side = 0; side < sides; side++) {
    const angle = (2 * Math.PI * side) / sides;
    world.spawn(rival, world.space.confine(along(place, angle, -40)));
    world.spawn(me, world.space.confine(along(place, angle, -300)));
    trial.play(0.7);
    trial.play(2.5, ({ self, players: [drawn] }) => {
      const { x, y } = offset(self, drawn);
      aheads.push(x * Math.cos(angle) + y * Math.sin(angle));
      return moveAt(angle);
    });
    trial.play(0.5);
    pushed += distance(rival, place);
  }
  return { aheads, pushed: pushed / sides };
}

/** Fires once at each of a series of the smallest rocks, which come on any course, when it is drawn at `range`. */
export function shootRocks({ place, count = 40, range = 150, speed = 3.9, ...options }) {
  const tally = { shots: 0, hits: 0, drawnAhead: 0 };
  const { movement, weapon, things } = rocks;
  const trial = new Trial({ mode: { movement, weapon, things, hitThing: () => tally.hits++ }, place, ...options });
  const { world } = trial;
  const random = new Random(9);
  const runUpTicks = 30;
  for (; tally.shots < count; tally.shots++) {
    const side = random.between(0, 2 * Math.PI);
    const course = side + Math.PI + random.between(-1.7, 1.7);
    // The last rock may have knocked the ship away.
    world.spawn(trial.me, world.space.confine(place));
    const mark = along(trial.me, side, range);
    const rock = world.addThing("small", along(mark, course, -speed * runUpTicks));
    Object.assign(rock, { vx: Math.cos(course) * speed, vy: Math.sin(course) * speed });
    let fired = false;
    trial.play(1.8, ({ self, things, tick }) => {
      const drawn = things.find((thing) => trial.sourceOf(thing) === rock);
      if (!drawn || fired || distance(drawn, mark) > speed) return {};
      fired = true;
      if (distance(drawn, trial.truthAt(rock, tick)) > 2 * speed) tally.drawnAhead++;
      return { aim: bearing(self, drawn), fire: true };
    });
    world.removeThing(rock);
  }
  return tally;
}

/**
 * Six solid players fight over a ball. For each frame of each remote body, gives its drawn step in times its true one,
 * which is the longest that it made within half a second of the moments on the screen.
 */
export function scrum({ place, seconds = 20, ...options }) {
  const random = new Random(4);
  const moves = new Map();
  let ball;
  const drive = ({ world }) => {
    for (const player of world.players) {
      if (!ball || random.below(6) > 0) continue;
      moves.set(player.id, random.below(4) ? chase(player, ball, place) : moveAt(random.between(0, 7)));
    }
    return new Map(moves);
  };
  const trial = new Trial({ mode: PITCH, place, drive, ...options });
  const { world } = trial;
  ball = world.addThing("ball", along(place, 0, 100));
  for (let n = 0; n < 5; n++) {
    world.spawn(world.addPlayer({ id: `p${n}`, name: "P" }), world.space.confine(along(place, n, 200)));
  }
  const steps = [];
  const last = new Map();
  trial.play(seconds, ({ self, players, things, tick }) => {
    for (const drawn of [...things, ...players.filter(({ local }) => !local)]) {
      const before = last.get(drawn.id);
      last.set(drawn.id, drawn);
      if (before) steps.push([trial.sourceOf(drawn), tick, trial.scene.localTick, distance(before, drawn)]);
    }
    return things[0] ? chase(self, things[0], place) : {};
  });
  trial.play(1);
  const paces = steps.map(([body, tick, localTick, step]) => {
    let speed = 0;
    for (let at = tick - 15; at < localTick + 15; at++) speed = Math.max(speed, trial.truthAt(body, at)?.speed ?? 0);
    return step === 0 ? 0 : step / (speed / 2);
  });
  return { paces, corrections: trial.corrections };
}

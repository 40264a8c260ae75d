import {
  angleOf,
  directionOf,
  type Mode,
  PLAYER_RADIUS,
  type Player,
  type Point,
  type Thing,
  TICK_RATE,
  type World,
} from "../../toolkit.ts";
import { BALL_RADIUS, GOAL_RADIUS, otherTeam, Pitch } from "./pitch.ts";
import { Striker } from "./striker.ts";

const DASH = { speed: 11, showTicks: 10, waitTicks: 45 };
const POINTS = { goal: 10, assist: 5, ballWon: 1 };
const CELEBRATION_TICKS = 2.5 * TICK_RATE;
/** A shorter match has no half-time. */
const SHORTEST_HALF_TICKS = 20 * TICK_RATE;
/** A ball that stays this near one place for this long, beside a wall, is wedged. */
const WEDGED = { units: 50, ticks: 3.5 * TICK_RATE };

interface Football {
  pitch: Pitch;
  /** Null between a goal and the next kick-off. */
  ball: Thing | null;
  /** The last to touch the ball, and the one before. */
  lastTouch: Player | null;
  touchBefore: Player | null;
  /** Where the ball has stayed, and for how long. */
  stay: Point & { ticks: number };
  goalsBy: Map<Player, number>;
  /** Those who cannot dash yet. */
  winded: Set<Player>;
}

function dropBall(world: World<Football>): void {
  const { data } = world;
  if (data.ball) world.removeThing(data.ball);
  data.ball = world.addThing("ball", data.pitch.spot);
  data.lastTouch = data.touchBefore = null;
  data.stay.ticks = 0;
}

function kickOff(world: World<Football>): void {
  world.data.pitch.nextSpot();
  dropBall(world);
  for (const player of world.players) world.spawn(player);
}

function credit(world: World<Football>, scorer: Player): void {
  const { goalsBy, touchBefore } = world.data;
  const goals = (goalsBy.get(scorer) ?? 0) + 1;
  goalsBy.set(scorer, goals);
  scorer.score += POINTS.goal;
  scorer.detail = goals === 1 ? "1 goal" : `${goals} goals`;
  if (touchBefore?.team === scorer.team) touchBefore.score += POINTS.assist;
}

function score(world: World<Football>, ball: Thing, team: number): void {
  const { lastTouch } = world.data;
  world.teamScores[team]++;
  if (lastTouch?.team === team) credit(world, lastTouch);
  world.announce(lastTouch?.team === team ? `${lastTouch.name} scores!` : `Goal for ${world.teamName(team)}!`);
  world.emit("burst", { x: ball.x, y: ball.y, radius: GOAL_RADIUS, color: 0xffffff });
  world.emit("cheer", { team });
  world.removeThing(ball);
  world.data.ball = null;
  world.timers.start("kick-off", CELEBRATION_TICKS, () => world.data.ball ?? kickOff(world));
}

/** Too near a wall or a clamped edge for a player to get behind it. */
function isBesideWall({ map: { space, terrain } }: World, ball: Thing): boolean {
  const room = ball.radius + 2 * PLAYER_RADIUS;
  return space.distance(space.confine(ball, room), ball) > 0 || terrain?.fits(ball.x, ball.y, room) === false;
}

function watchBall(world: World<Football>, ball: Thing): void {
  const { pitch, stay, lastTouch } = world.data;
  const goal = pitch.goals.find((goal) => world.space.distance(goal, ball) < goal.radius);
  if (goal) {
    score(world, ball, otherTeam(goal.team));
  } else if (!lastTouch || !isBesideWall(world, ball) || world.space.distance(stay, ball) > WEDGED.units) {
    Object.assign(stay, { x: ball.x, y: ball.y, ticks: 0 });
  } else if (++stay.ticks > WEDGED.ticks) {
    world.announce("Drop ball");
    dropBall(world);
  }
}

/** Along the move, or along the aim for one who stands. */
function dash(world: World<Football>, player: Player): void {
  const { winded } = world.data;
  if (winded.has(player)) return;
  const { moveX, moveY, aim } = player.input;
  const { x, y } = directionOf(moveX === 0 && moveY === 0 ? aim : angleOf({ x: moveX, y: moveY }));
  world.push(player, { x: x * DASH.speed, y: y * DASH.speed });
  world.addEffect(player, "dash", DASH.showTicks);
  winded.add(player);
  world.timers.start("breath", DASH.waitTicks, () => winded.delete(player));
}

const rules: Mode<Football> = {
  name: "football",
  version: 1,
  description: "Knock the ball into the other team's ring, from any side. Dash to shoot or to shove.",
  teams: 2,
  minPlayers: 2,
  solid: true,
  buttons: ["dash"],
  effects: { dash: { label: "Dash", color: 0xffffff, style: "trail" } },
  things: {
    goal: { label: "", color: 0xffffff, radius: GOAL_RADIUS, shape: "goal", pointer: true },
    ball: {
      label: "",
      color: 0xffffff,
      radius: BALL_RADIUS,
      shape: "ball",
      pointer: true,
      solid: true,
      mass: 0.3,
      bounce: 0.7,
      drag: 0.03,
    },
  },

  setup(world) {
    const pitch = new Pitch(world);
    const ball = world.addThing("ball", pitch.spot);
    const stay = { x: ball.x, y: ball.y, ticks: 0 };
    return { pitch, ball, lastTouch: null, touchBefore: null, stay, goalsBy: new Map(), winded: new Set() };
  },

  spawnPoint: (world, player) => world.data.pitch.placeOf(player),

  leave({ data }, player) {
    data.goalsBy.delete(player);
    if (data.lastTouch === player) data.lastTouch = null;
    if (data.touchBefore === player) data.touchBefore = null;
  },

  touch({ data }, player, other) {
    if ("kind" in player || other !== data.ball || player === data.lastTouch) return;
    if (player.team !== data.lastTouch?.team) player.score += POINTS.ballWon;
    data.touchBefore = data.lastTouch;
    data.lastTouch = player;
  },

  tick(world) {
    const { ball, pitch } = world.data;
    for (const player of world.players) if (player.input.buttons.dash) dash(world, player);
    if (ball) watchBall(world, ball);
    const halfTicks = Math.floor(world.matchTicks / 2);
    if (world.ticksLeft !== halfTicks || halfTicks < SHORTEST_HALF_TICKS) return;
    world.announce("Half-time: the teams change ends");
    pitch.changeEnds();
    kickOff(world);
  },

  bot(world, self, bot) {
    const { pitch, ball } = world.data;
    bot.memory.striker ??= new Striker(world, self, bot, pitch);
    return ball ? (bot.memory.striker as Striker).think(ball) : bot.wander(self);
  },
};

/** Two teams of solid players, a ball and a dash. The most goals wins. */
export const football: Mode = rules;

import { Cell, PLAYER_RADIUS, type Player, type Point, type Thing, type World } from "../../toolkit.ts";

export const BALL_RADIUS = 13;
export const GOAL_RADIUS = 70;

/** From the middle to each goal, however large the map is. */
const MAX_HALF_LENGTH = 560;
/** Of a clamped axis, the share between the middle and a goal. On a wrapped one it is a quarter, so both ways are equal. */
const CLAMPED_SHARE = 0.32;
/** A wrapped axis counts as this much longer than it is, since each goal can then be attacked from both ends. */
const WRAPPED_WEIGHT = 1.5;
const PLACES_TRIED = 48;
/** The room that a place is tested for. A unit of it is worth going `DETOUR_PER_ROOM` units from the place wanted. */
const ROOMS = [130, 100, 75, 55, 35];
const DETOUR_PER_ROOM = 4;
const LINE_UP = { distance: 170, spacing: 3.5 * PLAYER_RADIUS, abreast: 3 };

/** The most open of some places near the one wanted, among those that players can get to. */
function openPlaceNear(world: World, wanted: Point, spread: Point): Point {
  const { space, terrain } = world.map;
  if (!terrain) return space.confine(wanted);
  const area = { x: wanted.x - spread.x, y: wanted.y - spread.y, width: 2 * spread.x, height: 2 * spread.y };
  const worthOf = ({ x, y }: Point): number => {
    const room = ROOMS.find((radius) => terrain.fits(x, y, radius)) ?? 0;
    const slow = terrain.cells[terrain.cellAt(x, y)] === Cell.slow;
    return DETOUR_PER_ROOM * (slow ? room / 2 : room) - space.distance({ x, y }, wanted);
  };
  const places = Array.from({ length: PLACES_TRIED }, () => world.randomPlace(area));
  return places.reduce((best, place) => (worthOf(place) > worthOf(best) ? place : best));
}

/** Two round goals along the map's longer axis, and the spots between them where play starts. */
export class Pitch {
  readonly goals: Thing[];
  readonly #world: World;
  /** Measured from the first goal. Where the axis wraps there is a second halfway line, on the seam. */
  readonly #spots: Point[];
  #kickOffs = 0;

  constructor(world: World) {
    const { x, y, width, height, edgeX, edgeY } = world.space;
    const wide = width * (edgeX === "wrap" ? WRAPPED_WEIGHT : 1) >= height * (edgeY === "wrap" ? WRAPPED_WEIGHT : 1);
    const [length, breadth] = wide ? [width, height] : [height, width];
    const wraps = (wide ? edgeX : edgeY) === "wrap";
    const half = Math.min(length * (wraps ? 1 / 4 : CLAMPED_SHARE), MAX_HALF_LENGTH);
    const turned = (along: number, across: number): Point => (wide ? { x: along, y: across } : { x: across, y: along });
    const place = (along: number, leeway: number): Point => {
      const fromMiddle = turned(along, 0);
      const wanted = { x: x + width / 2 + fromMiddle.x, y: y + height / 2 + fromMiddle.y };
      return openPlaceNear(world, wanted, turned(half * leeway, Math.min(breadth / 4, half / 2)));
    };
    this.#world = world;
    this.goals = [1, 2].map((team) =>
      Object.assign(world.addThing("goal", place(team === 1 ? -half : half, 0.2)), { team }),
    );
    const lines = wraps && length <= 4.5 * half ? [length / 2, 0] : [0];
    this.#spots = lines.map((along) => world.space.offset(this.goals[0], place(along, 0.05)));
  }

  /** Where the ball is put for the present kick-off. */
  get spot(): Point {
    const [first] = this.goals;
    const { x, y } = this.#spots[this.#kickOffs % this.#spots.length];
    return this.#world.space.confine({ x: first.x + x, y: first.y + y });
  }

  nextSpot(): void {
    this.#kickOffs++;
  }

  /** The goal that a team defends. */
  goalOf(team: number): Thing {
    return this.goals[0].team === team ? this.goals[0] : this.goals[1];
  }

  /** Whatever the walls give one end, each team has it for half the match. */
  changeEnds(): void {
    for (const goal of this.goals) goal.team = otherTeam(goal.team);
  }

  /** A player's place at a kick-off: in rows, between the spot and its own goal. */
  placeOf(player: Player): Point {
    const { space, players } = this.#world;
    const { spot } = this;
    const mates = players.filter(({ team }) => team === player.team);
    const number = mates.includes(player) ? mates.indexOf(player) : mates.length;
    const goal = this.goalOf(player.team);
    const toGoal = space.offset(spot, goal);
    const distance = Math.max(1, space.distance(spot, goal));
    const abreast = Math.max(LINE_UP.abreast, Math.ceil(Math.sqrt(mates.length)));
    const file = number % abreast;
    const aside = (file % 2 === 0 ? file / 2 : -(file + 1) / 2) * LINE_UP.spacing;
    const back = Math.min(LINE_UP.distance, distance / 2) + Math.floor(number / abreast) * LINE_UP.spacing;
    return {
      x: spot.x + (toGoal.x * back - toGoal.y * aside) / distance,
      y: spot.y + (toGoal.y * back + toGoal.x * aside) / distance,
    };
  }
}

export const otherTeam = (team: number): number => 3 - team;

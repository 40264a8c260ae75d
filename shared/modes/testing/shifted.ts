import { type GameMap, type Mode, type Point, Random, step, World } from "../../index.ts";

/**
 * Plays a mode on open wrapped ground with everything moved by `by`, and returns where the bodies end, moved back.
 * The players chase the nearest thing, and fire and press buttons at random, so the same moves are made at any shift.
 */
export function playShifted(mode: Mode, map: GameMap, by: Point, ticks: number) {
  const { space } = map;
  const moved = ({ x, y }: Point, sign = 1) => space.confine({ x: x + sign * by.x, y: y + sign * by.y });
  const world = new World({ map, mode });
  for (const thing of world.things) Object.assign(thing, moved(thing));
  const randomPlace = world.randomPlace.bind(world);
  world.randomPlace = (...given) => moved(randomPlace(...given));
  step(world, new Map());
  for (let n = 0; n < 6; n++) world.addPlayer({ id: `p${n}`, name: "P" });
  const random = new Random(2);
  const inputOf = (player) => {
    const target = world.thingsNear(player, 3000).find(({ kind }) => mode.things[kind].solid) ?? player;
    const { x, y } = space.offset(player, target);
    const buttons = { [mode.buttons[0]]: random.below(50) === 0 };
    return {
      moveX: x + random.between(-30, 30),
      moveY: y,
      aim: Math.atan2(y, x),
      fire: random.below(20) === 0,
      buttons,
    };
  };
  for (let tick = 0; tick < ticks; tick++)
    step(world, new Map(world.players.map((player) => [player.id, inputOf(player)])));
  return {
    scores: world.players.map(({ score }) => score),
    bodies: [...world.players, ...world.things].map((body) => ({ ...moved(body, -1), vx: body.vx, vy: body.vy })),
  };
}

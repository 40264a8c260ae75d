import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { Cell, createMap, loadMovement, step, TICK_RATE, World } from "wrapworld/shared";
import cells from "../examples/cells.js";
import cycles from "../examples/cycles.js";
import jump from "../examples/jump.js";
import maze from "../examples/maze.js";
import { shifted } from "../shared/map/testing/terrains.ts";
import { Match } from "../shared/sim/match.ts";

await loadMovement(jump);

/** Plays a match of bots, calling `watch` after each tick of play, and returns its world. */
function playBots(mode, { bots, seconds, seed = 1 }, watch = (_world) => {}) {
  const map = createMap({ width: 1000, height: 1000, edgeX: "wrap", edgeY: "wrap" });
  const match = new Match({ map, mode, seed, bots, maxPlayers: bots, matchSeconds: seconds, automatic: true });
  while (match.world.phase !== "finished") {
    match.tick(new Map());
    if (match.world.phase !== "countdown") watch(match.world);
  }
  return match.world;
}

/** The same game with its ground and its random places moved by whole cells, or by as many times 100 units. */
function movedGame(mode, across, down) {
  const map = mode.prepareMap();
  const byUnits = ({ x, y }) => map.space.confine({ x: x + 100 * across, y: y + 100 * down });
  const { map: moved, shift } = map.terrain ? shifted(map, across, down) : { map, shift: byUnits };
  const setup = (world) => {
    const randomPlace = world.randomPlace.bind(world);
    world.randomPlace = (area = world.space, radius?) => randomPlace({ ...area, ...shift(area) }, radius);
    return mode.setup(world);
  };
  return { mode: { ...mode, prepareMap: () => moved, setup }, shift };
}

const alone = (mode) => {
  const world = new World({ map: mode.prepareMap(), mode });
  return { world, player: world.addPlayer({ id: "a", name: "Ada" }) };
};

function hold(world, ticks, input) {
  for (let tick = 0; tick < ticks; tick++) step(world, new Map([["a", input]]));
}

describe.each([cells, cycles, maze, jump])("$name", (mode) => {
  test("is about a hundred lines, on the public interface alone", () => {
    const code = readFileSync(new URL(`../examples/${mode.name}.js`, import.meta.url), "utf8");
    expect(code.split("\n").length).toBeLessThan(130);
    expect(code.match(/(?<= from ")[^"]+/g)).toEqual(["wrapworld/shared"]);
  });

  test("is played by bots who all score, cross seams and stay out of walls", () => {
    const seen = { crossings: 0, inWalls: 0 };
    const best = new Map();
    playBots(mode, { bots: 4, seconds: 40 }, ({ players, space, map }) => {
      for (const { id, x, y, vx, vy, radius, alive, score } of players) {
        if (space.confineX(x - vx) !== x - vx || space.confineY(y - vy) !== y - vy) seen.crossings++;
        if (alive && map.terrain?.fits(x, y, radius) === false) seen.inWalls++;
        best.set(id, [best.get(id)?.[0] ?? score, score]);
      }
    });
    expect(seen.inWalls).toBe(0);
    expect(seen.crossings).toBeGreaterThan(1);
    for (const [first, last] of best.values()) expect(last).toBeGreaterThan(first + 3);
  });

  test("plays out the same when the whole world is moved across the seams", () => {
    const story = (game, shift) => {
      const ticks = [];
      const place = (body) => Object.values(shift({ x: body.x, y: body.y })).join();
      const world = playBots(game, { bots: 4, seconds: 20 }, ({ players }) => {
        ticks.push(players.map((player) => `${place(player)} ${player.score}`).join(" "));
      });
      return { ticks, things: [...world.things].map(place) };
    };
    const moved = movedGame(mode, 17, 11);
    expect(story(moved.mode, (point) => point)).toEqual(story(mode, moved.shift));
  });
});

test("in cells, there are always 5,000 dots, a boost is fast and costs mass, and a large cell swallows a small one", () => {
  const { world, player } = alone(cells);
  player.mass = 400;
  hold(world, 40, { moveX: 1 });
  const { vx, mass } = player;
  hold(world, 40, { moveX: 1, buttons: { boost: true } });
  expect([player.vx > 1.5 * vx, player.mass < mass]).toEqual([true, true]);
  const meal = world.addPlayer({ id: "b", name: "Bo" });
  world.spawn(meal, { x: player.x + 50, y: player.y });
  hold(world, 1, {});
  expect([meal.alive, player.alive, world.things.size]).toEqual([false, true, 5000]);
});

test("in cycles, a rider who goes round in a circle hits its own trail, which then goes", () => {
  const { world, player } = alone(cycles);
  const walls = () => world.map.terrain.cells.filter((value) => value === Cell.solid).length;
  hold(world, 40, {});
  expect([player.alive, walls() > 10]).toEqual([true, true]);
  for (let tick = 0; tick < 40 && player.alive; tick++) hold(world, 1, { moveX: -player.vy, moveY: player.vx });
  expect([player.alive, walls()]).toEqual([false, 0]);
});

test("in maze, a monster comes through a tunnel, and a slammed door holds it off", () => {
  const ticksToCatch = (input) => {
    const { world, player } = alone(maze);
    const [monster, ...others] = [...world.things].filter(({ kind }) => kind === "monster");
    for (const other of others) world.removeThing(other);
    const at = (column, row) => world.map.terrain.centre(world.map.terrain.grid.cell(column, row));
    world.spawn(player, at(2, 7));
    Object.assign(monster, at(23, 5));
    let ticks = 0;
    for (; player.alive && ticks < 20 * TICK_RATE; ticks++) hold(world, 1, ticks === 20 ? input : {});
    return ticks;
  };
  // Six cells by the tunnel and the doorway, at 4.5 units a tick. Across the map it is over 20 cells.
  expect(ticksToCatch({})).toBeLessThan(90);
  expect(ticksToCatch({ buttons: { slam: true } })).toBeGreaterThan(20 + 4 * TICK_RATE);
});

test("in jump, a fall off the bottom comes in at the top, and a second jump goes higher than the first", () => {
  const { world, player } = alone(jump);
  world.spawn(player, { x: 600, y: 780 });
  hold(world, 45, {});
  expect([player.y, player.touching.down]).toEqual([2 * 48 - 16, true]);
  const rise = (presses) => {
    world.spawn(player, { x: 840, y: 656 });
    hold(world, 2, {});
    for (let press = 0; press < presses; press++) {
      hold(world, 16, { buttons: { jump: true } });
      hold(world, 1, {});
    }
    return 656 - player.y;
  };
  expect(rise(1)).toBeGreaterThan(3 * 48);
  expect(rise(2)).toBeGreaterThan(6 * 48);
  expect(rise(3)).toBeLessThan(rise(2));
});

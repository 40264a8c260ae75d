import { describe, expect, test } from "vitest";
import { Cell, defineMode, loadMovement, World } from "../index.ts";
import { rulesOf } from "./define-mode.ts";
import { gridMap, openMap, put, run } from "./testing/worlds.ts";

function alone(rules, map = openMap(), [x, y] = [1000, 1000]) {
  const world = new World({ map, mode: defineMode({ name: "test", ...rules }) });
  return { world, player: put(world, "a", x, y) };
}
const right = { a: { moveX: 1 } };

describe("thrust", () => {
  const movement = { kind: "thrust", acceleration: 0.5 };

  test("gains its acceleration in each tick up to the player's speed, and coasts through a seam", () => {
    const { world, player } = alone({ movement }, openMap(), [1900, 0]);
    run(world, 4, right);
    expect(player).toMatchObject({ vx: 2, x: 1900 + 0.5 + 1 + 1.5 + 2 });
    run(world, 50);
    expect(player).toMatchObject({ vx: 2, x: 5 });
    run(world, 50, right);
    expect(player.vx).toBe(8);
  });

  test("loses the share `drag`, and so comes to a stop", () => {
    const { world, player } = alone({ movement: { kind: "thrust", acceleration: 4, drag: 0.25 } });
    run(world, 2, right);
    expect(player.vx).toBe((4 * 0.75 + 4) * 0.75);
    run(world, 30);
    expect(player.vx).toBe(0);
  });

  test("keeps a push, and keeps its velocity through a pause in which it shows none", () => {
    const { world, player } = alone({ movement });
    world.push(player, { x: 0, y: -3 });
    run(world, 10);
    world.setPaused(true);
    run(world, 10, right);
    expect(player).toMatchObject({ x: 1000, y: 970, vx: 0, vy: 0 });
    world.setPaused(false);
    run(world, 10);
    expect(player).toMatchObject({ y: 940, vy: -3 });
  });

  test("loses at a wall only the part that goes into it", () => {
    const { world, player } = alone({ movement }, gridMap({ cellAt: (column) => Number(column === 5) }), [200, 100]);
    world.push(player, { x: 4, y: 3 });
    run(world, 20);
    expect(player).toMatchObject({ x: 240 - 16, y: 160, vx: 0, vy: 3 });
  });

  test("starts each life at rest", () => {
    const { world, player } = alone({ movement });
    run(world, 10, right);
    world.push(player, { x: 5, y: 5 });
    world.spawn(player, { x: 50, y: 50 });
    run(world, 5);
    expect(player).toMatchObject({ x: 50, y: 50 });
  });
});

describe("forward", () => {
  const movement = { kind: "forward", turnRate: 0.1 };

  test("moves with no input, turns no faster than its rate, and ends exactly along an axis", () => {
    const { world, player } = alone({ movement });
    run(world, 5);
    expect(player).toMatchObject({ x: 1040, y: 1000 });
    run(world, 5, { a: { moveY: -1 } });
    expect(player.heading).toBeCloseTo(-0.5, 3);
    expect(Math.hypot(player.vx, player.vy)).toBeCloseTo(8, 2);
    run(world, 20, { a: { moveY: -0.2 } });
    expect(player).toMatchObject({ vx: 0, vy: -8 });
  });

  test("takes a heading from the mode, turns the short way through half a turn, and tells what it touches", () => {
    const { world, player } = alone({ movement }, openMap({ edgeX: "clamp" }), [100, 1000]);
    player.heading = 3;
    run(world, 2, { a: { moveX: -1, moveY: -0.5 } });
    expect(player.heading).toBeCloseTo(3.2 - 2 * Math.PI, 3);
    expect(player.touching.left).toBe(false);
    run(world, 20);
    expect(player.touching).toEqual({ left: true, right: false, up: false, down: false });
  });
});

describe.each(["direct", "forward"])("under %s movement", (kind) => {
  test("a push adds to the move, and fades within about half a second", () => {
    const { world, player } = alone({ movement: kind === "forward" ? { kind, turnRate: 1 } : { kind } });
    world.push(player, { x: 0, y: 8 });
    run(world, 1, right);
    expect(player).toMatchObject({ vx: 8, vy: 8 });
    run(world, 9, right);
    expect(player.vy).toBeGreaterThan(0);
    run(world, 8, right);
    expect(player).toMatchObject({ vx: 8, vy: 0 });
  });
});

describe("a custom movement", () => {
  const module = new URL("./testing/hop.js", import.meta.url);
  const rules = { movement: { kind: "custom", module }, buttons: ["jump"] };
  const inline = (code) => ({ movement: { kind: "custom", module: `data:text/javascript,export default ${code}` } });

  test("falls, feels the floor, jumps from it only, and forgets at a spawn", async () => {
    await loadMovement({ name: "test", ...rules });
    const { world, player } = alone(rules, gridMap({ cellAt: (_, row) => (row === 10 ? Cell.solid : 0) }), [100, 100]);
    const jump = { a: { buttons: { jump: true } } };
    run(world, 3, jump);
    expect(player).toMatchObject({ y: 106, memory: [0, 0, 0, 0] });
    run(world, 40);
    expect(player).toMatchObject({ y: 480 - 16, vy: 0, touching: { down: true, up: false } });
    run(world, 3, jump);
    expect(player).toMatchObject({ y: 464 - 12 - 11 - 10, memory: [1, 0, 0, 0] });
    world.spawn(player);
    expect(player.memory).toEqual([0, 0, 0, 0]);
  });

  test("stands on another solid player", async () => {
    await loadMovement({ name: "test", ...rules });
    const { world, player } = alone({ ...rules, solid: true }, openMap({ edgeY: "clamp" }), [100, 1900]);
    put(world, "b", 100, 1984);
    run(world, 40);
    expect(player.y).toBeCloseTo(1984 - 32, 0);
    expect(player.touching.down).toBe(true);
  });

  test("has its path kept from clients", () => {
    expect(rulesOf({ name: "test", ...rules }).movement).toEqual({ kind: "custom" });
  });

  test("is refused by name when it is not loaded, is no function, or gives nonsense", async () => {
    expect(() => alone(inline("() => {}"))).toThrow("await loadMovement(mode)");
    await expect(loadMovement({ name: "test", ...inline("7") })).rejects.toThrow("must be a plain function");
    await expect(loadMovement({ name: "test", movement: { kind: "custom", module: "./a.js" } })).rejects.toThrow(
      "give its URL",
    );
    const nonsense = inline("(body) => { body.vx = NaN }");
    await loadMovement({ name: "test", ...nonsense });
    expect(() => run(alone(nonsense).world, 1)).toThrow("the custom movement set vx to NaN");
  });
});

test("only the mode's own buttons reach it, and only while they are down", () => {
  const { world, player } = alone({ buttons: ["dash", "use"] });
  run(world, 1, { a: { buttons: { use: true, dash: false, cheat: true } } });
  expect(player.input.buttons).toEqual({ use: true });
  run(world, 1);
  expect(player.input.buttons).toEqual({});
});

test("walls and clamped edges follow a player's radius, and one that grows is moved clear of them", () => {
  const map = gridMap({ cellAt: (column) => Number(column === 5), edgeY: "clamp" });
  const { world, player } = alone({}, map, [100, 100]);
  player.radius = 4;
  run(world, 30, { a: { moveX: 1, moveY: -1 } });
  expect(player).toMatchObject({ x: 236, y: 4 });
  player.radius = 60;
  run(world, 1);
  expect(player.x).toBeCloseTo(180, 0);
  expect(player.y).toBe(60);
});

test("a rewind is cut to the world's limit, which is 250 ms unless it is given", () => {
  const rewindIn = (options) => {
    const world = new World({ map: openMap(), mode: { name: "test" }, ...options });
    const player = put(world, "a", 0, 0);
    run(world, 1, { a: { fire: true, rewind: 100 } });
    return player.input.rewind;
  };
  expect([rewindIn({}), rewindIn({ maxRewindTicks: 12 }), rewindIn({ maxRewindTicks: 99 })]).toEqual([7.5, 12, 30]);
});

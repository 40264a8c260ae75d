import { describe, expect, test } from "vitest";
import { arena, World } from "../../index.ts";
import { openMap, put, run } from "../../sim/testing/worlds.ts";

/** Two players face each other across the seam, on a map so large that no pickup comes near. */
function duel() {
  const world = new World({ map: openMap({ width: 1e6, height: 1e6 }), mode: arena });
  const [a, b] = [put(world, "a", -40, 0), put(world, "b", 40, 0)];
  const shoot = (times) => run(world, times * 10, { a: { aim: 0, fire: true } });
  return { world, a, b, shoot };
}

test("the fourth hit kills, which scores, heals the killer and tells both", () => {
  const { a, b, shoot } = duel();
  a.health = 50;
  shoot(3);
  expect(b).toMatchObject({ alive: true, health: 25 });
  shoot(1);
  expect(b).toMatchObject({ alive: false, score: 0, detail: "1 death", notice: { text: "a got you" } });
  expect(a).toMatchObject({ score: 1, health: 75, notice: { text: "You got b" } });
});

test("two last shots that land on one tick kill both, whoever joined first, and revive neither", () => {
  const { world, a, b } = duel();
  a.health = b.health = 25;
  run(world, 1, { a: { aim: 0, fire: true }, b: { aim: Math.PI, fire: true } });
  for (const player of [a, b]) expect(player).toMatchObject({ alive: false, health: 0, score: 1 });
});

test("two shots that finish one player on one tick make one kill", () => {
  const { world, a, b } = duel();
  const c = put(world, "c", 120, 0);
  b.health = 25;
  run(world, 1, { a: { aim: 0, fire: true }, c: { aim: Math.PI, fire: true } });
  expect([a.score + c.score, b.detail]).toEqual([1, "1 death"]);
});

describe("two seconds after a death", () => {
  function respawned() {
    const match = duel();
    const { world, b } = match;
    b.health = 25;
    run(world, 1, { a: { fire: true } });
    run(world, 58);
    expect(b.alive).toBe(false);
    run(world, 1);
    expect(b.alive).toBe(true);
    expect(world.space.distance(match.a, b)).toBeGreaterThan(700);
    world.spawn(b, { x: 40, y: 0 });
    return match;
  }

  test("a player is back, far from its enemies, and unhurt for two more", () => {
    const { b, shoot } = respawned();
    shoot(6);
    expect(b.health).toBe(100);
    shoot(1);
    expect(b.health).toBe(75);
  });

  test("firing gives the protection up", () => {
    const { world, b, shoot } = respawned();
    run(world, 1, { b: { fire: true } });
    shoot(1);
    expect(b.health).toBe(75);
  });
});

test("a player who joins a match under way is unhurt for two seconds", () => {
  const { world, shoot } = duel();
  run(world, 1);
  const late = put(world, "late", 0, 0);
  shoot(6);
  expect(late.health).toBe(100);
  shoot(1);
  expect(late.health).toBe(75);
});

describe("pickups", () => {
  /** Waits for a pickup of a kind, has `player` touch it, and puts the player back. */
  function take({ world }, player, kind) {
    const home = { x: player.x, y: player.y };
    run(world, 8 * 30);
    const thing = [...world.things].find((candidate) => candidate.kind === kind);
    world.spawn(player, { x: thing.x - 29, y: thing.y });
    run(world, 1);
    expect(world.things.has(thing)).toBe(false);
    world.spawn(player, home);
  }

  test("a shield stops three hits", () => {
    const match = duel();
    take(match, match.b, "shield");
    match.shoot(3);
    expect(match.b.health).toBe(100);
    match.shoot(1);
    expect(match.b.health).toBe(75);
  });

  test("speed adds two fifths for eight seconds", () => {
    const match = duel();
    take(match, match.a, "speed");
    run(match.world, 10 * 30, { a: { moveY: 1 } });
    expect(match.a.y).toBeCloseTo(8 * 336 + 2 * 240, -0.5);
  });

  test("rapid fire doubles the rate", () => {
    const match = duel();
    take(match, match.a, "rapid");
    match.shoot(2);
    expect(match.b.alive).toBe(false);
  });

  const thingsAfter = (ticks, size, seed) => {
    const world = new World({ map: openMap(size), mode: arena, seed });
    run(world, ticks);
    return [...world.things];
  };

  test("follow from the seed, one to each 600 units square", () => {
    const size = { width: 2400, height: 1800 };
    const things = thingsAfter(240, size, 1);
    expect(things).toHaveLength(12);
    expect(new Set(things.map(({ x, y }) => `${Math.floor(x / 600)},${Math.floor(y / 600)}`)).size).toBe(12);
    expect(thingsAfter(240, size, 1)).toEqual(things);
    expect(thingsAfter(240, size, 2)).not.toEqual(things);
  });

  test.each([
    [64, 64, 1],
    [1e8, 1e8, 256],
    [1e8, 64, 256],
    [64, 1e8, 256],
  ])("a map of %i by %i holds %i", (width, height, count) => {
    expect(thingsAfter(240, { width, height })).toHaveLength(count);
    expect(thingsAfter(1300, { width, height }).length).toBeLessThanOrEqual(count);
  });
});

import { expect, test } from "vitest";
import { z } from "zod";
import { defineMode, World } from "../index.ts";
import { rulesOf } from "./define-mode.ts";
import { hashWorld } from "./hash.ts";
import { openMap, put, run } from "./testing/worlds.ts";

const things = { flag: { label: "", color: 0, radius: 5 } };
const worldOf = (rules = {}, options = {}) =>
  new World({ map: openMap(), mode: { name: "test", things, ...rules }, ...options });

test("a message reaches its hook in any phase, and what the hook writes is checked at once", () => {
  const message = (_world, player, _type, speed) => {
    player.speed = speed * player.options.factor;
  };
  const world = worldOf({ messages: { pace: z.number() }, message }, { phase: "countdown" });
  const player = world.addPlayer({ id: "a", name: "Ada", options: { factor: 2 } });
  world.deliver(player, "pace", 3);
  expect(player.speed).toBe(6);
  expect(() => world.deliver(player, "pace", 50)).toThrow('set the speed of player "Ada" to 100');
  expect(() => world.deliver(player, "cheat", 1)).toThrow('has no "cheat": declare it in the mode\'s messages');
});

test.each([
  [{ ammo: Number.NaN }, "shown.ammo", "a finite number"],
  [{ list: [1] }, "shown.list", "true, false"],
  [{ motto: "x".repeat(65) }, "shown.motto", "at most 64 characters"],
  [{ ["k".repeat(33)]: 1 }, `shown.${"k".repeat(33)}`, "a key of at most 32"],
  [Object.fromEntries(Array.from({ length: 17 }, (_, n) => [`k${n}`, n])), "shown.k16", "at most 16 values"],
  [{ constructor: 1 }, "shown.constructor", "a key that objects do not all have"],
  ["text", "shown", "an object"],
])("shown values out of bounds name the mode, the body and the key: %#", (shown, key, limit) => {
  for (const [make, whose] of [
    [(world) => put(world, "a", 0, 0), 'player "a"'],
    [(world) => world.addThing("flag", { x: 0, y: 0 }), 'a "flag" thing'],
  ]) {
    const world = worldOf();
    make(world).shown = shown;
    expect(() => run(world, 1)).toThrow(new RegExp(`^mode test set the ${key} of ${whose} to .*${limit}`));
  }
});

test.each([
  ["radius", 0.5, "1 to 1024"],
  ["radius", 2000, "1 to 1024"],
  ["mass", 0, "0.00390625 to 1000000"],
])("a player's %s of %d is refused", (field, value, range) => {
  const world = worldOf();
  put(world, "a", 0, 0)[field] = value;
  expect(() => run(world, 1)).toThrow(`set the ${field} of player "a" to ${value}: it must be a number from ${range}`);
});

test("each new part of a body changes the hash, and reading one does not", () => {
  const hashAfter = (change) => {
    const world = worldOf();
    change(put(world, "a", 0, 0), world.addThing("flag", { x: 0, y: 0 }), world);
    return hashWorld(world);
  };
  const hashes = [
    () => {},
    (player) => Object.assign(player, { radius: 20 }),
    (player) => Object.assign(player, { mass: 2 }),
    (player) => Object.assign(player.shown, { a: 1 }),
    (player, _, world) => world.push(player, { x: 1, y: 0 }),
    (_, thing) => Object.assign(thing, { radius: 20 }),
    (_, thing) => Object.assign(thing.shown, { a: 1 }),
  ].map(hashAfter);
  expect(new Set(hashes).size).toBe(7);
  expect(hashAfter((player, thing) => [player.shown, thing.shown, player.touching])).toBe(hashes[0]);
});

test("an event keeps its data as it was when emitted, and a bad one is refused by name", () => {
  const world = worldOf();
  const player = put(world, "a", 0, 0);
  const data = { count: 1 };
  world.emit("found", data, player);
  data.count++;
  world.emit("bell");
  expect(world.events).toEqual([
    { name: "found", data: { count: 1 }, to: player },
    { name: "bell", data: null, to: null },
  ]);
  expect(() => world.emit("two words")).toThrow('mode test cannot emit "two words": a name is');
  expect(() => world.emit("big", "x".repeat(3000))).toThrow("3002 characters as JSON, and the limit is 2048");
  expect(() => world.emit("big", 1n)).toThrow("plain values");
});

test.each([
  [{ movement: { kind: "thrust" } }, "movement.acceleration"],
  [{ movement: { kind: "orbit" } }, "movement.kind"],
  [{ movement: { kind: "custom" } }, "movement.module: expected a URL"],
  [{ buttons: [..."abcdefghi"] }, "buttons"],
  [{ buttons: ["dash", "dash"] }, "each name once"],
  [{ buttons: ["constructor"] }, "buttons.0"],
  [{ messages: { pause: z.null() } }, "messages.pause"],
  [{ messages: { chat: "string" } }, "messages.chat: expected a Standard Schema"],
  [{ things: { ball: { ...things.flag, bounce: 2 } } }, "things.ball.bounce"],
  [{ things: { ball: { ...things.flag, solid: true, radius: 0.5 } } }, "things.ball.radius"],
])("defineMode names the field that is wrong: %#", (fields, named) => {
  expect(() => defineMode({ name: "test", ...fields })).toThrow(named);
});

test("the rules that clients get name a picture by its file alone, and say that the mode hides", () => {
  const image = new URL("file:///srv/game/my%20ship.png");
  const rules = rulesOf({
    name: "test",
    image,
    things: { flag: { ...things.flag, image: "art/flag.png" } },
    sees: () => true,
  });
  expect(rules).toEqual({
    name: "test",
    image: "my ship.png",
    things: { flag: { ...things.flag, image: "flag.png" } },
    hides: true,
  });
});

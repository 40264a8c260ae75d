import { expect, test } from "vitest";
import { Director } from "./director.ts";

test("a spectator follows the leader, moves on when it leaves, and tells the server each change once", () => {
  const told = [];
  const director = new Director("follow", (id) => told.push(id));
  const scores = new Map(Object.entries({ a: { score: 1 }, b: { score: 5 }, c: { score: 3 } }));
  const state = { scores, players: new Map() };
  const look = () => director.focus(state, { self: null, players: [...scores.keys()].map((id) => ({ id })) })?.id;
  expect([look(), look()]).toEqual(["b", "b"]);
  scores.delete("b");
  expect(look()).toBe("c");
  director.cycle(state, 1);
  expect(look()).toBe("a");
  director.cycle(state, -1);
  expect(look()).toBe("c");
  director.toggleCamera();
  expect(look()).toBeUndefined();
  expect(told).toEqual(["b", "c", "a", "c", ""]);
});

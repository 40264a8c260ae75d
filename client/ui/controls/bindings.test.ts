import { expect, test } from "vitest";
import { bindingsOf } from "./bindings.ts";

const buttons = [..."abcdefgh"];
const MOVES_AND_SHORTCUTS = [..."WASDIJKLCMP"].map((letter) => `Key${letter}`);

test.each([
  ["with", {}, ["Space", "A", "RB", "RT"]],
  ["without", undefined, []],
])("%s a weapon, each of eight buttons has controls that do nothing else", (_, weapon, firing) => {
  const controls = bindingsOf({ buttons, weapon }).flatMap(({ keys, pad }) => [...keys, pad]);
  const all = [...controls, ...MOVES_AND_SHORTCUTS, ...firing];
  expect(controls.filter(Boolean)).toHaveLength(24);
  expect(new Set(all).size).toBe(all.length);
});

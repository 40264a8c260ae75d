import { expect, test } from "vitest";
import { place } from "./placement.ts";

const node = (maxRooms, offers = ["arena 1"], closing = false) => ({ maxRooms, offers, closing });
const orphans = (count, needs = ["arena 1"]) => Array.from({ length: count }, (_, at) => ({ roomId: `r${at}`, needs }));
const nodesOf = (leases, nodes) => place(leases, new Map(Object.entries(nodes))).map((room) => room.node);

test("rooms go to the nodes with the smallest share of their space in use, until all are full", () => {
  const chosen = nodesOf({ orphans: orphans(9), held: { a: 2, b: 1 } }, { a: node(4), b: node(2), c: node(4) });
  expect(chosen).toEqual(["c", "c", "a", "b", "c", "a", "c", undefined, undefined]);
});

test("every node works out the same places, in whatever order it lists the rooms and the nodes", () => {
  const forwards = nodesOf({ orphans: orphans(5), held: {} }, { a: node(9), b: node(9) });
  expect(nodesOf({ orphans: orphans(5).reverse(), held: {} }, { b: node(9), a: node(9) })).toEqual(forwards);
});

test("a node that is closing, has failover off or lacks the mode's version is passed over", () => {
  const unfit = { a: node(9, ["arena 1"], true), b: { maxRooms: 9, closing: false }, c: node(9, ["arena 2"]) };
  expect(nodesOf({ orphans: orphans(1), held: { d: 8 } }, { ...unfit, d: node(9) })).toEqual(["d"]);
  const [alone] = place({ orphans: orphans(1), held: {} }, new Map(Object.entries(unfit)));
  expect(alone).toMatchObject({ node: "c", runnable: false });
});

test("a full node still takes a journal that has only results left", () => {
  expect(nodesOf({ orphans: orphans(1, []), held: { a: 1 } }, { a: node(1) })).toEqual(["a"]);
});

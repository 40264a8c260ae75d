import { expect, test } from "vitest";
import { inspectMap } from "../../load.ts";
import {
  element,
  fixture,
  inspectText,
  layer,
  object,
  objects,
  properties,
  rowsOf,
  tileset,
  tmx,
} from "../../testing/maps.ts";

const AT = { x: 40, y: 40 };
const ONE = ["....", ".1..", "...."];
const SPAWN = ["....", ".S..", "...."];

/** Null where the map marks no spawn, and some are chosen. */
function marked(children, options = {}) {
  const { map, notes } = inspectText(tmx({}, ...children, tileset(element("tile", { id: 0, type: "Pad" }))), options);
  return notes.some((note) => note.includes("none are marked")) ? null : rowsOf(map);
}

function spawnColumns(name) {
  const { map, notes } = inspectMap(fixture(`habits/${name}.tmx`));
  return { notes, columns: rowsOf(map).flatMap((row) => [...row.matchAll(/S/g)].map(({ index }) => index)) };
}

test("monsters' spawns are passed over with a note, and those chosen share a region", () => {
  const { notes, columns } = spawnColumns("monster-spawns");
  expect(notes[1]).toMatch(/^not players' spawns: 2 objects \("Slime", "Bat"\).*--spawn-from class:spawn$/);
  expect(columns.map((column) => column < 3)).toEqual([true, true]);
});

test("spawns are chosen inside a room with thin walls", () => {
  expect(spawnColumns("thin-tile-walls").columns.map((column) => column > 1 && column < 5)).toEqual([true, true]);
});

test.each([
  [{ name: "Goblin", type: "spawn" }, {}],
  [{ name: "skeleton_spawner" }, {}],
  [{ name: "Maggot", type: "spawn" }, { monster_id: 2 }],
  [{ name: "spawn" }, { entity: "zombie" }],
  [{ type: "Spawner" }, { spawnRate: 3 }],
])("%j with %j is not a player's spawn", (labels, values) => {
  expect(marked([objects("Things", object({ ...labels, ...AT }, properties(values)))])).toBeNull();
});

test.each([
  [{ name: "North Gate", type: "spawn" }, {}],
  [{ name: "spawn" }, { team: 1, weapon: "sword" }],
  [{ name: "Player Spawn" }, { monsterFree: true }],
])("%j with %j is", (labels, values) => {
  expect(marked([objects("Things", object({ ...labels, ...AT }, properties(values)))])).toEqual(SPAWN);
});

test("an unknown creature goes with the others of its class, and a group speaks for its layers", () => {
  const [bat, pinkie] = [
    { name: "Bat", x: 5, y: 5 },
    { name: "Pinkie", ...AT },
  ].map((each) => object({ ...each, type: "spawn" }));
  expect(marked([objects("Things", bat, pinkie)])).toBeNull();
  expect(marked([element("group", { name: "Enemies" }, objects("Wave 1", pinkie))])).toBeNull();
  expect(marked([element("group", { name: "Spawns" }, objects("Red", object(AT)))])).toEqual(SPAWN);
});

test("a tile layer that marks a region, and not places, is not the players'", () => {
  expect(marked([layer("ground-respawn-area", ONE)])).toBeNull();
  expect(marked([layer("respawn-area", ["1111", "1111", "11.."])])).toBeNull();
  expect(marked([layer("respawn-area", ONE)])).toEqual(SPAWN);
});

test.each([
  ["class:Hero", objects("Collision", object({ type: "Hero", x: 32, y: 32, width: 32, height: 32 }))],
  ["name:Slime", objects("Things", object({ name: "Slime", type: "spawn", ...AT }))],
  [
    "property:entry",
    objects("Things", object(AT, properties({ entry: true })), object({}, properties({ entry: false }))),
  ],
  ["layer:Doors", layer("Doors", ONE)],
  ["class:Pad", layer("Ground", ["2222", "2122", "2222"])],
])("a host names the spawns with %s, and then nothing else is one", (spawnFrom, child) => {
  const children = [child, objects("More", object({ name: "player", x: 100, y: 5 }))];
  expect(marked(children, { spawnFrom })).toEqual(SPAWN);
  expect(marked([properties({ spawnFrom }), ...children])).toEqual(SPAWN);
});

test("a host can leave some out and keep the rest, and hears of a name that fits nothing", () => {
  const both = objects("Things", object({ name: "player", ...AT }), object({ name: "spawn 2" }));
  expect(marked([both], { spawnFrom: "not:name:spawn 2" })).toEqual(SPAWN);
  expect(inspectText(tmx({}, both), { spawnFrom: "layer:Thing" }).warnings).toEqual([
    expect.stringMatching(/did you mean "Things"/),
  ]);
});

import { expect, test } from "vitest";
import { loadMap } from "../load.ts";
import { element, fixture, inspectText, object, objects, properties, tileset, tmx } from "../testing/maps.ts";

const objectsIn = (header, ...children) => inspectText(tmx(header, tileset(), ...children)).map.objects;

test("objects are in world units, by their centres, with their layers' offsets", () => {
  const things = objects(
    "Things",
    object({ id: 4, name: "north", class: "goal", x: 10, y: 20, width: 30, height: 10 }),
    object({ x: 10, y: 20, width: 30, height: 10, rotation: 90 }, element("ellipse")),
    object({ x: 10, y: 20 }, element("point")),
    object({ x: 10, y: 20 }, element("polyline", { points: "0,0 10,0 10,-6" })),
    object({ x: 10, y: 20, gid: 1, width: 16, height: 8 }),
  );
  // Tiles of 16 pixels are scaled by 3.
  const [goal, ...rest] = objectsIn({ tilewidth: 16, tileheight: 16 }, element("group", { offsetx: 2 }, things));
  const labels = { id: 4, name: "north", class: "goal", layer: "Things", properties: {} };
  expect(goal).toEqual({ ...labels, shape: "rectangle", x: 81, y: 75, width: 90, height: 30, rotation: 0, points: [] });
  expect(rest).toMatchObject([
    { shape: "ellipse", x: 21, y: 105, width: 90, height: 30, rotation: Math.PI / 2 },
    { shape: "point", x: 36, y: 60, width: 0 },
    {
      shape: "polyline",
      x: 51,
      y: 51,
      width: 30,
      height: 18,
      points: [
        { x: 36, y: 60 },
        { x: 66, y: 60 },
        { x: 66, y: 42 },
      ],
    },
    { shape: "rectangle", x: 60, y: 48, width: 48, height: 24 },
  ]);
});

test.each([
  [
    { orientation: "isometric", tilewidth: 64 },
    { x: 48, y: 48 },
  ],
  [
    { orientation: "staggered", tilewidth: 64 },
    { x: 128, y: 32 },
  ],
  [
    { orientation: "hexagonal", hexsidelength: 16 },
    { x: 64, y: 40 },
  ],
  [
    { orientation: "oblique", skewx: 16 },
    { x: 48, y: 48 },
  ],
])("on %j, a point in the middle of a cell is at that cell's centre", (header, at) => {
  const { map } = inspectText(tmx(header, objects("Things", object(at))));
  expect(map.objects).toMatchObject([map.terrain.centre(5)]);
});

test("properties keep their types, and come from the class, the tile and the template too", () => {
  const typed = (name, type, value, ...children) =>
    element("property", { name, type, ...(value !== undefined && { value }) }, ...children);
  const own = element(
    "properties",
    {},
    typed("hp", "int", 7),
    typed("open", "bool", false),
    typed("code", "string", "007"),
    typed("__proto__", "object", 3),
    typed("story", "string", undefined, "salt &amp; pepper\nand more"),
    typed("stops", "list", undefined, element("item", { type: "float", value: 0.5 })),
    element(
      "property",
      { name: "lock", type: "class", propertytype: "Lock" },
      element("properties", {}, typed("pins", "int", 5)),
    ),
  );
  const members = (values) => Object.entries(values).map(([name, value]) => ({ name, value }));
  const propertyTypes = [
    { name: "Door", type: "class", members: members({ hp: 1, speed: 2, wood: "ash", sound: "creak" }) },
    { name: "Lock", type: "class", members: members({ pins: 3, metal: "brass" }) },
  ];
  const tiles = tileset(element("tile", { id: 0, type: "Door" }, properties({ wood: "oak", sound: "thud" })));
  const beside = {
    "game.tiled-project": JSON.stringify({ propertyTypes }),
    "door.tx": element("template", {}, tiles, object({ name: "front", gid: 1 }, properties({ sound: "bang" }))),
  };
  const [door] = inspectText(tmx({}, objects("Doors", object({ template: "door.tx" }, own))), {}, beside).map.objects;
  expect([door.name, door.class]).toEqual(["front", "Door"]);
  expect(door.properties).toEqual({
    ...{ hp: 7, open: false, code: "007", ["__proto__"]: 3, story: "salt & pepper\nand more", stops: [0.5] },
    ...{ lock: { pins: 5, metal: "brass" }, speed: 2, wood: "oak", sound: "bang" },
  });
});

test("an object whose place is null is an error, and is not put at the origin", () => {
  const header = { orientation: "orthogonal", width: 4, height: 3, tilewidth: 32, tileheight: 32 };
  const layers = [{ type: "objectgroup", objects: [{ name: "player", x: null, y: 40 }] }];
  expect(() => inspectText(JSON.stringify({ ...header, layers }))).toThrow(
    /column \d+: "x" must be a number, not null/,
  );
});

test("TMX and JSON give the same objects", () => {
  const { objects } = loadMap(fixture("town.tmx"));
  expect(objects.length).toBeGreaterThan(2);
  expect(loadMap(fixture("town.tmj")).objects).toEqual(objects);
});

test("a map whose objects are too large to keep is played without them, with a warning", () => {
  const beside = { "a.tx": element("template", {}, object({}, properties({ story: "x".repeat(100_000) }))) };
  const { map, warnings } = inspectText(tmx({}, objects("Books", object({ template: "a.tx" }).repeat(50))), {}, beside);
  expect([map.objects, warnings]).toEqual([[], [expect.stringMatching(/a mode will see no objects.*over 4 MB/)]]);
});

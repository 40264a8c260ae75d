import { expect, test } from "vitest";
import { formatMap, parseMap } from "./file.ts";
import { createMap } from "./game-map.ts";
import { packMap, unpackMap } from "./pack.ts";

const FIELD = { width: 400, height: 300, edgeX: "wrap", edgeY: "clamp" };
const objects = [
  {
    name: "secret",
    class: "goal",
    x: 10.3,
    y: 0,
    width: 20,
    height: 8,
    rotation: 0.1,
    properties: { keys: [1, { a: false }], zero: -0 },
  },
  { id: 2, shape: "rectangle", x: 0, y: 5 },
  {
    shape: "polyline",
    layer: "Routes",
    x: 1,
    y: 1,
    points: [
      { x: 0, y: 0 },
      { x: 2, y: 2 },
    ],
  },
];
const map = createMap({ ...FIELD, objects });

test("objects get their defaults, exact places, and cannot be changed", () => {
  expect(map.objects[0]).toMatchObject({ id: 0, layer: "", shape: "rectangle", x: 2637 / 256, points: [] });
  expect(createMap({ ...FIELD, objects: [{ x: 1, y: 2 }] }).objects[0].shape).toBe("point");
  expect(() => map.objects.pop()).toThrow(TypeError);
  expect(() => Object.assign(map.objects[0].properties.keys[1], { a: true })).toThrow(TypeError);
  expect(Object.isFrozen(objects[0].properties)).toBe(false);
});

test("a map file and a replay's packed map keep them", () => {
  expect(parseMap(formatMap(map)).objects).toEqual(map.objects);
  expect(unpackMap(packMap(map, { objects: true })).objects).toEqual(map.objects);
});

test("a client is sent the same bytes as for a map without any", () => {
  expect(packMap(map)).toEqual(packMap(createMap(FIELD)));
  expect(packMap(createMap(FIELD), { objects: true })).toEqual(packMap(map));
});

test.each([
  ['{ "x": 1 }', /line 2.*"y" is missing/],
  ['{ "x": 1, "y": 1, "clas": "a" }', /line 2.*did you mean "class"/],
  ['{ "x": 1, "y": 1, "shape": "elipse" }', /line 2.*did you mean "ellipse"/],
  ['{ "x": 1, "y": 1, "properties": { "a": null } }', /line 2.*cannot be null/],
  ['{ "x": NaN, "y": 1 }', /line 2.*give a finite number/],
  ['{ "x": 1, "y": 1, "properties": { "a": True } }', /line 2.*in lower case/],
  ['{ "x": 1e308, "y": 1 }', /object 0: "x" must be a number/],
])("%s in a file is an error", (text, message) => {
  expect(() => parseMap(`{ "version": 1, ${JSON.stringify(FIELD).slice(1, -1)},\n"objects": [${text}] }`)).toThrow(
    message,
  );
});

test("a property that a replay could not keep is refused", () => {
  const loop = {};
  loop.loop = loop;
  for (const properties of [{ a: () => 1 }, { a: Number.NaN }, loop]) {
    expect(() => createMap({ ...FIELD, objects: [{ x: 0, y: 0, properties }] })).toThrow(/^object 0: /);
  }
});

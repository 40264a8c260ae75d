import { expect, test } from "vitest";
import { checkMap } from "../shared/map/check.ts";
import { GRID_KINDS } from "../shared/map/terrain.ts";
import { walkSpawns } from "../shared/map/testing/walk-spawns.ts";
import { DEFAULT_MAP } from "./default-map.ts";
import { builtInMapNames, loadMap } from "./load.ts";

const maps = builtInMapNames()
  .map((name) => loadMap(name))
  .filter(({ terrain }) => terrain);

test("the built-in maps cover every kind of cell and every pair of edge rules", () => {
  expect(new Set(maps.map(({ terrain }) => terrain.kind))).toEqual(new Set(GRID_KINDS));
  expect(new Set(maps.map(({ space }) => `${space.edgeX} ${space.edgeY}`)).size).toBe(4);
});

test.each(maps)("$name is one region, whose 16 spawns lie apart and can be walked between", (map) => {
  expect(checkMap(map)).toMatchObject({ regions: 1, spawns: 16, warnings: [] });
  expect(walkSpawns(map)).toBe(16);
  const { spawns } = map.terrain;
  const gaps = spawns.flatMap((spawn, n) => spawns.slice(0, n).map((other) => map.space.distance(spawn, other)));
  expect(Math.min(...gaps)).toBeGreaterThan(240);
});

test("the default is a torus with open seams, and each spawn has a clear run round it", () => {
  const { space, terrain } = loadMap(DEFAULT_MAP);
  const runs = ({ x, y }) => [terrain.sweep(x, y, 16, space.width, 0), terrain.sweep(x, y, 16, 0, space.height)];
  expect(space).toMatchObject({ edgeX: "wrap", edgeY: "wrap" });
  expect(runs(space)).toEqual([1, 1]);
  for (const spawn of terrain.spawns) expect(runs(spawn)).toContain(1);
});

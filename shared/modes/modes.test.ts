import { readdirSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { describe, expect, test } from "vitest";
import tag from "../../examples/tag.js";
import { defineMode, step, World } from "../index.ts";
import { hashWorld } from "../sim/hash.ts";
import { EDGE_RULES, GRID_KINDS, gridMap, openMap, scattered } from "../sim/testing/worlds.ts";
import { BUILT_IN_MODES } from "./built-in.ts";
import { playBots } from "./testing/bot-match.ts";

const MODES = [...BUILT_IN_MODES, tag];
const GROUNDS = [null, ...GRID_KINDS].flatMap((kind) => EDGE_RULES.map((edges) => ({ kind, ...edges })));

function mapOf({ kind, ...edges }) {
  if (!kind) return openMap({ x: -400, y: 30.5, width: 1100, height: 900, ...edges });
  const [columns, rows] = { "tri-flat": [28, 14], "tri-pointy": [14, 28] }[kind] ?? [18, 18];
  const cellSize = kind.startsWith("hex") ? 36 : 52;
  return gridMap({ kind, columns, rows, cellSize, x: -400, y: 30.5, cellAt: scattered(1), ...edges });
}

/**
 * Follows a match in a world of its own, as a replay does: with the bots' inputs, but without their thinking.
 * It also pauses every few seconds. Neither may change how the match ends.
 */
function shadowing(report) {
  return (world) => {
    const { map, mode, seed, tick, phase, matchTicks } = world;
    const shadow = new World({ map, mode, seed, tick, phase, matchSeconds: matchTicks / 30 });
    return {
      joined: (entrant) => shadow.addPlayer(entrant),
      stepped() {
        const inputs = new Map(world.players.map(({ id, input }) => [id, input]));
        if (world.tick % 80 === 0 && shadow.setPaused(true)) {
          for (let paused = 0; paused < 7; paused++) step(shadow, inputs);
          shadow.setPaused(false);
          shadow.tick -= 7;
        }
        step(shadow, inputs);
      },
      ended: () => report(hashWorld(shadow)),
    };
  };
}

describe.each(MODES)("$name", (mode) => {
  test("is a valid mode", () => {
    expect(defineMode(mode)).toBe(mode);
  });

  test.each(GROUNDS)("plays a match of bots on $kind cells, $edgeX by $edgeY", (ground) => {
    let replayedHash;
    const record = shadowing((hash) => {
      replayedHash = hash;
    });
    // Ships that hunt rocks cross an edge only about once in ten seconds.
    const seconds = mode.name === "rocks" ? 40 : 15;
    const { world, ...seen } = playBots({ mode, map: mapOf(ground), bots: 4, seconds, record });
    expect(seen.misplaced, "ticks in a wall or outside the map").toBe(0);
    expect(seen.longestStandstillTicks).toBeLessThan(5 * 30);
    expect(seen.crossings > 0).toBe(ground.edgeX === "wrap" || ground.edgeY === "wrap");
    if (mode.endless) return;
    expect(world.result).toMatch(/ wins$|^Draw$/);
    expect(Math.max(...world.players.map(({ score }) => score))).toBeGreaterThan(0);
    expect(replayedHash, "the hash with pauses, and without the bots' thinking").toBe(hashWorld(world));
  });

  test("plays on the smallest map, and on one that is all wall but a cell", () => {
    const cell = gridMap({ columns: 4, rows: 4, cellAt: (column, row) => Number(column + row > 0) });
    for (const map of [openMap({ width: 64, height: 64 }), cell]) {
      expect(playBots({ mode, map, bots: 3, seconds: 10 }).misplaced).toBe(0);
    }
  });

  test("plays on while players come and go, down to none", () => {
    const world = new World({ map: mode.prepareMap?.(mapOf(GROUNDS[0])) ?? mapOf(GROUNDS[0]), mode });
    for (let tick = 0; tick < 900; tick++) {
      if (tick < 600 && tick % 20 === 0) world.addPlayer({ id: `p${tick}`, name: "P" });
      if (tick > 200 && tick % 15 === 0) world.removePlayer(world.players[0]?.id);
      step(world, new Map(world.players.map(({ id }, n) => [id, { moveX: 1, moveY: n % 3, aim: tick, fire: true }])));
    }
    expect([world.players.length, world.phase]).toEqual([0, "playing"]);
  });
});

test("the built-in modes import nothing but the public interface, and use none of its internal members", () => {
  const here = fileURLToPath(new URL(".", import.meta.url));
  const read = (path) => readFileSync(`${here}${path}`, "utf8");
  const internal = ["world", "player", "thing", "bot"].flatMap((file) =>
    [...read(`../sim/${file}.ts`).matchAll(/@internal.*\n\s*(?:readonly |get |set )?(\w+)/g)].map(([, name]) => name),
  );
  expect(internal).toEqual(expect.arrayContaining(["shots", "index", "lastShot"]));
  for (const folder of ["arena", "territory", "rocks", "football"]) {
    for (const file of readdirSync(`${here}${folder}`).filter((name) => !name.endsWith(".test.ts"))) {
      const code = read(`${folder}/${file}`);
      const sources = [...code.matchAll(/from "([^"]+)"/g)].map(([, source]) => source);
      expect(
        sources.filter((source) => !/^\.\/[\w-]+\.ts$/.test(source)),
        file,
      ).toEqual(["../../toolkit.ts"]);
      expect(code, file).not.toMatch(new RegExp(`\\w\\.(?:${internal.join("|")})\\b`));
    }
  }
});

import { describe, expect, test } from "vitest";
import { regions } from "../grid/connected.ts";
import { Random } from "../sequence/random.ts";
import { canonicalInput } from "../sim/input.ts";
import { blankMover } from "../sim/mover.ts";
import { Physics } from "../sim/physics.ts";
import { snap } from "../space/exact.ts";
import { Cell, GRID_KINDS } from "./terrain.ts";
import {
  BOX,
  drawn,
  KINDS_AND_EDGES,
  mapOf,
  ODD_CELLS,
  ruler,
  scattered,
  somewhere,
  TORUS,
} from "./testing/terrains.ts";

const RADIUS = 16;
const DEEPEST = RADIUS - 1 / 16 - 1e-6;
const heading = (angle) => canonicalInput({ moveX: Math.cos(angle), moveY: Math.sin(angle) });

const physics = new Physics({});

function movePlayer(map, body, input, speed) {
  const mover = { ...blankMover(), x: body.x, y: body.y, input, speed };
  physics.step(map, [mover], [], "playing");
  Object.assign(body, { x: mover.x, y: mover.y, vx: mover.vx, vy: mover.vy });
}

function walk(map, from, input, ticks, speed = 8) {
  const body = { ...from, vx: 0, vy: 0 };
  return Array.from({ length: ticks }, () => {
    movePlayer(map, body, canonicalInput(input), speed);
    return { ...body };
  });
}

const changes = (trail) => trail.filter((at, n) => n > 0 && (at.vx !== trail[n - 1].vx || at.vy !== trail[n - 1].vy));

const GROUNDS = [
  ...KINDS_AND_EDGES,
  ...ODD_CELLS.flatMap((cells) => [TORUS, BOX].map((edges) => ({ ...cells, ...edges }))),
  ...GRID_KINDS.map((kind) => ({ kind, ...BOX, cellSize: 47.3 })),
  ...GRID_KINDS.map((kind) => ({ kind, ...TORUS, cellSize: 7, columns: 40, rows: 40, solid: 0.015 })),
  { kind: "square", ...BOX, cellSize: 2, columns: 150, rows: 150, solid: 0.002 },
].map((options) => [Object.values(options).join(" "), options]);

describe.each(GROUNDS)("on %s", (_, options) => {
  const map = scattered(options);
  const { terrain, space } = map;

  test("a body never enters a wall, gains speed, or is held where it could go on", () => {
    const random = new Random(3);
    const faults = [];
    let hindered = 0;
    for (let run = 0; run < 8; run++) {
      const body = { ...somewhere(map, random), vx: 0, vy: 0 };
      const speed = [8, 24, 3, 8][run % 4];
      let input;
      for (let tick = 0; tick < 120; tick++) {
        if (tick % 12 === 0) input = heading(random.between(0, 7));
        const from = { ...body };
        const pace = speed * terrain.paceAt(from.x, from.y);
        const clearance = ruler(map, from, 44);
        const at = (share, x, y) => ({ x: from.x + x * share, y: from.y + y * share });
        movePlayer(map, body, input, speed);
        const moved = Math.hypot(body.vx, body.vy);
        if (moved < 0.9 * pace) hindered++;
        if (moved > pace) faults.push(["faster", from, body]);
        if (snap(body.x) !== body.x || snap(body.y) !== body.y) faults.push(["inexact", from, body]);
        if (clearance(at(1, body.vx, body.vy)) < DEEPEST) faults.push(["in a wall", from, body]);
        // The straight line between two ticks cuts a corner that the body went round, by this much at most.
        if (clearance(at(0.5, body.vx, body.vy)) < DEEPEST - moved / 4) faults.push(["tunnelled", from, body]);
        if (moved > 0) continue;
        for (let turn = -1.2; turn <= 1.2; turn += 0.2) {
          const { moveX, moveY } = heading(Math.atan2(input.moveY, input.moveX) + turn);
          const free = (place) =>
            clearance(place) >= RADIUS && space.distance(space.confine(place, RADIUS), place) < 1e-6;
          if ([0.25, 0.5, 1].every((share) => free(at(share, moveX, moveY)))) faults.push(["stuck", from, input]);
        }
      }
    }
    expect(faults.slice(0, 1)).toEqual([]);
    expect(hindered).toBeGreaterThan(50);
  });

  test("fits and sweep agree with the drawn walls", () => {
    const random = new Random(4);
    let hits = 0;
    for (let shot = 0; shot < 40; shot++) {
      const from = somewhere(map, random);
      const radius = [0, 3, 16][shot % 3];
      const { moveX, moveY } = heading(random.between(0, 7));
      const share = terrain.sweep(from.x, from.y, radius, moveX * 127, moveY * 127);
      const clearance = ruler(map, from, 150);
      const at = (units) => ({ x: from.x + moveX * units, y: from.y + moveY * units });
      const inside = (point) => terrain.cellAt(point.x, point.y) >= 0;
      const way = Array.from({ length: Math.ceil(127 * share) }, (_, units) => at(units)).filter(inside);
      expect(Math.min(...way.map(clearance))).toBeGreaterThan(Math.max(0, radius - 0.07));
      const end = space.confine(at(127 * share), radius);
      if (share === 1 || space.distance(end, at(127 * share)) > 1e-6) continue;
      hits++;
      expect(clearance(at(127 * share))).toBeLessThan(radius + 0.05);
      expect(terrain.fits(end.x, end.y, radius)).toBe(true);
      expect(terrain.fits(end.x, end.y, radius + 0.125)).toBe(false);
    }
    expect(hits).toBeGreaterThan(3);
  });

  test("nearestFit finds a place that fits, and there is none much nearer", () => {
    const random = new Random(5);
    for (let tried = 0; tried < 8; tried++) {
      const point = { x: space.x + random.next() * space.width, y: space.y + random.next() * space.height };
      const place = terrain.nearestFit(point, RADIUS);
      const distance = space.distance(point, place);
      const clearance = ruler(map, point, distance + 20);
      expect(clearance(space.nearestCopy(place, point))).toBeGreaterThanOrEqual(DEEPEST);
      expect(space.confine(place, RADIUS)).toEqual({ x: snap(place.x), y: snap(place.y) });
      const nearer = Array.from({ length: distance > 2 ? 80 : 0 }, (_, n) => {
        const reach = (distance - 2) * Math.sqrt((n + 1) / 80);
        return { x: point.x + reach * Math.cos(n * 2.4), y: point.y + reach * Math.sin(n * 2.4) };
      });
      const fits = (other) => clearance(other) >= RADIUS && space.distance(space.confine(other, RADIUS), other) < 1e-6;
      expect(nearer.filter(fits)).toEqual([]);
    }
  });
});

test.each([...GRID_KINDS.map((kind) => ({ kind, cellSize: 37.7 })), ...ODD_CELLS])(
  "moving the whole $kind world moves every result with it, exactly",
  (cells) => {
    const map = scattered(cells);
    const { terrain, space } = map;
    const moved = mapOf({ ...TORUS, ...cells, columns: 12, rows: 10 }, (column, row) => {
      return terrain.cells[terrain.grid.cell(column - 8, row - 6)];
    });
    const by = space.offset(terrain.centre(0), terrain.centre(terrain.grid.cell(8, 6)));
    const shift = (point) => ({ ...point, ...space.confine({ x: point.x + by.x, y: point.y + by.y }) });
    const random = new Random(6);
    for (let run = 0; run < 40; run++) {
      const anywhere = { x: snap(random.between(0, 300)), y: snap(random.between(50, 300)) };
      const from = terrain.nearestFit(anywhere, RADIUS);
      const there = shift(from);
      const input = heading(random.between(0, 7));
      const shot = [4, input.moveX * 500, input.moveY * 500];
      expect(moved.terrain.nearestFit(shift(anywhere), RADIUS)).toEqual(there);
      expect(walk(moved, there, input, 40, 13)).toEqual(walk(map, from, input, 40, 13).map(shift));
      expect(moved.terrain.sweep(there.x, there.y, ...shot)).toBe(terrain.sweep(from.x, from.y, ...shot));
    }
  },
);

test("with column 0 of 10 solid, walking right in column 9 is blocked", () => {
  const map = drawn(["#.........", "#........."], { cellSize: 100 });
  expect(walk(map, { x: 950, y: 50 }, { moveX: 1 }, 30).at(-1)).toEqual({ x: 984, y: 50, vx: 0, vy: 0 });
});

test("a slow cell halves the speed", () => {
  const speeds = walk(drawn(["..~.", "..~."]), { x: 48, y: 16 }, { moveX: 1 }, 12).map(({ vx }) => vx);
  expect(speeds).toEqual([8, 8, 4, 4, 4, 4, 4, 4, 4, 4, 8, 8]);
});

test("the thinnest shot does not pass between cells that share only a corner", () => {
  expect(drawn([".#..", "#...", "....", "...."]).terrain.sweep(16, 16, 0, 64, 64)).toBeCloseTo(0.25, 2);
});

test("a body that is put inside a wall can walk out", () => {
  const map = drawn(["......", ".##...", "......"]);
  for (const x of [50, 100]) expect(walk(map, { x, y: 48 }, { moveX: 1 }, 10).at(-1).x).toBe(x + 80);
});

describe("a corridor exactly 32 wide", () => {
  const funnel = ["........", "........", "###.####", "###.####", "###.####", "........", "........", "........"];
  const flush = funnel.map((line, row) => (row < 2 ? "..#....." : line));
  const maps = [funnel, flush].map((lines) => drawn(lines, BOX));

  test.each([8, 24, 2.5])("takes in a body that comes at it off centre, at speed %d", (speed) => {
    for (let offset = -14; offset <= 14; offset += 75 / 256) {
      for (const map of offset < 0 ? maps.slice(0, 1) : maps) {
        const trail = walk(map, { x: 112 + offset, y: 30 }, { moveY: 1 }, 320 / speed, speed);
        expect(trail.at(-1).y, `from ${offset}`).toBeGreaterThan(176);
      }
    }
  });

  test.each([8, 24])("takes in a body that slides past it along the wall, at speed %d", (speed) => {
    for (let x = 40; x < 64; x += 0.75) {
      expect(walk(maps[0], { x, y: 48 }, { moveX: 1, moveY: 1 }, 60, speed).at(-1).y).toBeGreaterThan(176);
    }
  });

  test("is run along at full speed, and one a unit narrower is shut", () => {
    const lines = ["####", "....", "####"];
    expect(new Set(walk(drawn(lines), { x: 0, y: 48 }, { moveX: 1 }, 50).map(({ vx }) => vx))).toEqual(new Set([8]));
    const narrow = drawn(funnel, { ...BOX, cellWidth: 31 });
    expect(walk(narrow, { x: 108.5, y: 30 }, { moveY: 1 }, 30, 24).at(-1).y).toBeLessThan(64);
  });

  test.each(GRID_KINDS)("leads between any two open %s cells of size 32 that share a side", (kind) => {
    for (const to of mapOf({ ...TORUS, kind, columns: 6, rows: 6 }, () => 0).terrain.grid.neighbours(0)) {
      const map = mapOf({ ...TORUS, kind, columns: 6, rows: 6 }, (c, r) => Number(c + r > 0 && r * 6 + c !== to));
      const [from, goal] = [0, to].map((cell) => map.terrain.centre(cell));
      const { x, y } = map.space.offset(from, goal);
      const trail = walk(map, from, heading(Math.atan2(y, x) + 0.2), 20);
      expect(map.terrain.cellAt(trail.at(-1).x, trail.at(-1).y)).toBe(to);
    }
  });
});

describe("along a straight wall", () => {
  test.each([
    { kind: "square", cellSize: 32 },
    { kind: "square", cellSize: 5 },
    { kind: "tri-flat", cellSize: 40 },
  ])("of $kind cells of $cellSize, the velocity never changes", (cells) => {
    const map = mapOf({ ...TORUS, ...cells, columns: 20, rows: 20, y: 0 }, (_, row) => Number(row === 0));
    for (const speed of [8, 24]) {
      for (let angle = 0.02; angle < 3.13; angle += 0.1) {
        const trail = walk(map, { x: 0, y: map.space.height - RADIUS }, heading(angle), 100, speed);
        expect(changes(trail)).toEqual([]);
        expect(trail[0].vx).toBeCloseTo(heading(angle).moveX * speed, 2);
      }
    }
  });

  test.each([
    [{ kind: "tri-flat", cellSize: 40 }, (column, row) => (column - row + 39) % 20 < 2, Math.PI / 3],
    [ODD_CELLS[3], (column, row) => (column - (row >> 1) + 10) % 10 === 0, Math.PI / 4],
  ])("that slants, it changes less than once a second", (cells, isWall, slope) => {
    const map = mapOf({ ...TORUS, ...cells, columns: 20, rows: 20 }, (column, row) => Number(isWall(column, row)));
    for (const turn of [-1.3, -0.8, -0.5, -0.2, 0.3, 0.7, 1.2, 2, 2.8]) {
      const trail = walk(map, map.terrain.centre(5), heading(slope + turn), 900).slice(300);
      expect(changes(trail).length).toBeLessThan(20);
      expect(Math.hypot(trail[0].vx, trail[0].vy)).toBeCloseTo(8 * Math.abs(Math.cos(turn)), 0.5);
    }
  });
});

test.each(GRID_KINDS)("a body that is pressed into a corner of %s cells comes to rest", (kind) => {
  const map = mapOf({ ...BOX, kind, cellSize: 50, columns: 4, rows: 4 }, (column, row) => Number(column + row > 2));
  for (let angle = 0.05; angle < 6.28; angle += 0.31) {
    const body = { ...map.terrain.centre(5), vx: 1, vy: 1 };
    for (let tick = 0; tick < 5000 && (body.vx || body.vy); tick++) movePlayer(map, body, heading(angle), 8);
    expect([body.vx, body.vy]).toEqual([0, 0]);
  }
});

test.each(KINDS_AND_EDGES)("nobody slips from one region to another on $kind, $edgeX by $edgeY", (options) => {
  const random = new Random(8);
  for (let seed = 0; seed < 8; seed++) {
    const map = scattered({ ...options, seed, cellSize: 150, columns: 4, rows: 4, solid: 0.4 });
    const { terrain } = map;
    const { labels } = regions(terrain.grid, (cell) => terrain.cells[cell] !== Cell.solid);
    for (let run = 0; run < 8; run++) {
      const from = somewhere(map, random);
      const trail = walk(map, from, heading(random.between(0, 7)), 40, 24);
      expect(new Set([from, ...trail].map(({ x, y }) => labels[terrain.cellAt(x, y)])).size).toBe(1);
    }
  }
});

test.each(GRID_KINDS)("the open border of a %s box is as smooth as a straight wall", (kind) => {
  const map = mapOf({ ...BOX, kind, columns: 20, rows: 20, x: 0, y: 0 }, () => Cell.open);
  expect(changes(walk(map, { x: 16, y: 16 }, { moveX: -1, moveY: 1 }, 80))).toEqual([]);
  expect(changes(walk(map, { x: 16, y: 16 }, { moveX: 1, moveY: -1 }, 80))).toEqual([]);
});

describe.each([
  { radius: 1, cellSize: 6, columns: 60, rows: 60, solid: 0.1 },
  { radius: 1, cellSize: 90, solid: 0.3 },
  { radius: 5.5, cellSize: 32, solid: 0.25 },
  { radius: 70, cellSize: 32, columns: 30, rows: 30, solid: 0.012 },
  { radius: 400, cellSize: 200, columns: 30, rows: 30, solid: 0.02 },
])("a circle of radius $radius among cells of $cellSize, at up to 127 units a tick", ({ radius, ...ground }) => {
  const deepest = radius - 1 / 16 - 1e-6;

  test.each(GRID_KINDS)(
    "neither sinks into %s walls nor leaves its region, and a sweep finds their normals",
    (kind) => {
      const random = new Random(7);
      const faults = [];
      let hits = 0;
      for (const edges of [TORUS, BOX]) {
        const map = scattered({ kind, ...edges, ...ground });
        const { terrain, space } = map;
        const { labels } = regions(terrain.grid, (cell) => terrain.cells[cell] !== Cell.solid);
        let at = somewhere(map, random, radius);
        const region = labels[terrain.cellAt(at.x, at.y)];
        let way;
        for (let tick = 0; tick < 60; tick++) {
          if (tick % 6 === 0) way = heading(random.between(0, 7));
          const speed = random.pick([127, 127, 60]);
          const move = { x: way.moveX * speed, y: way.moveY * speed };
          const clearance = ruler(map, at, radius + 130);
          const normal = { x: 0, y: 0 };
          const share = terrain.sweep(at.x, at.y, radius, move.x, move.y, normal);
          const hit = { x: at.x + move.x * share, y: at.y + move.y * share };
          if (share < 1 && space.distance(space.confine(hit, radius), hit) < 1e-6) {
            hits++;
            // The wall is touched one radius back along the normal, and the move leads into it.
            const touched = { x: hit.x - normal.x * radius, y: hit.y - normal.y * radius };
            const isSound = clearance(hit) > deepest && clearance(touched) < 0.07;
            if (!isSound || move.x * normal.x + move.y * normal.y >= 0) faults.push(["normal", at, move, normal]);
          }
          terrain.slide(at.x, at.y, radius, move);
          const to = { x: at.x + move.x, y: at.y + move.y };
          const inside = space.confine(to, radius);
          if (Math.hypot(move.x, move.y) > speed) faults.push(["faster", at, move]);
          if (clearance(space.nearestCopy(inside, to)) < deepest) faults.push(["in a wall", at, move]);
          if (labels[terrain.cellAt(inside.x, inside.y)] !== region) faults.push(["tunnelled", at, move]);
          at = inside;
        }
      }
      expect(faults.slice(0, 1)).toEqual([]);
      expect(hits).toBeGreaterThan(3);
    },
  );
});

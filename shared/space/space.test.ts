import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { angleOf, directionOf } from "./exact.ts";
import { Space } from "./space.ts";
import { SpatialIndex } from "./spatial-index.ts";
import { clamp, debugRay, limitLength } from "./vector.ts";

const torus = new Space({ width: 100, height: 100, edgeX: "wrap", edgeY: "wrap" });
const exact = (min, max) => fc.integer({ min: min * 256, max: max * 256 }).map((steps) => steps / 256);
const edge = fc.constantFrom("wrap", "clamp");
const spaces = (edges = edge) =>
  fc
    .record({
      x: exact(-5000, 5000),
      y: exact(-5000, 5000),
      width: exact(64, 3000),
      height: exact(64, 3000),
      edgeX: edges,
      edgeY: edges,
    })
    .map((bounds) => new Space(bounds));
const point = fc.record({ x: exact(-20_000, 20_000), y: exact(-20_000, 20_000) });
const holds = (...parts) => fc.assert(fc.property(...parts), { seed: 2, numRuns: 300 });

describe("a 100 by 100 torus", () => {
  test.each([
    [-1, 99],
    [100, 0],
    [-100, 0],
    [350, 50],
    [-0, 0],
  ])("wraps %d to %d, never -0", (value, wrapped) => {
    expect(torus.confineX(value)).toBe(wrapped);
  });

  test("wraps a hair below zero to a value below 100", () => {
    expect(torus.confineX(-1e-20)).toBeLessThan(100);
    expect(torus.confineX(-1e-20)).toBeGreaterThanOrEqual(0);
  });

  test("wraps both axes at once", () => {
    expect(torus.confine({ x: 101, y: 101 })).toEqual({ x: 1, y: 1 });
  });

  test.each([Number.NaN, Infinity, -Infinity])("refuses %d", (value) => {
    expect(() => torus.confine({ x: value, y: 0 })).toThrow(/finite/);
    expect(() => new Space({ ...torus, edgeY: "clamp" }).confine({ x: 0, y: value })).toThrow(/finite/);
  });

  test("takes offsets the short way round", () => {
    expect(torus.offset({ x: 51, y: 51 }, { x: 49, y: 49 })).toEqual({ x: -2, y: -2 });
    expect(torus.offset({ x: 99, y: 0 }, { x: 1, y: 0 })).toEqual({ x: 2, y: 0 });
  });

  test("interpolates through the seam", () => {
    expect(torus.interpolate({ x: 99, y: 0 }, { x: 1, y: 0 }, 0.25).x).toBe(99.5);
  });

  test("copies a circle on the corner four times, the diagonal too", () => {
    expect(torus.copies({ x: 1, y: 1, radius: 2 }, torus)).toEqual([
      { x: 1, y: 1 },
      { x: 101, y: 1 },
      { x: 1, y: 101 },
      { x: 101, y: 101 },
    ]);
  });

  test("fills a viewport three maps wide with bodies and ground", () => {
    const viewport = { x: -100, y: 0, width: 300, height: 100 };
    expect(torus.copies({ x: 50, y: 50, radius: 2 }, viewport).map(({ x }) => x)).toEqual([-50, 50, 150]);
    expect(torus.copies(torus, viewport).map(({ x }) => x)).toEqual([-100, 0, 100]);
  });

  test("moves a camera +2 when its target goes from 99 to 1", () => {
    expect(torus.nearestCopy({ x: 1, y: 0 }, { x: 99, y: 0 }).x).toBe(101);
  });
});

describe("any space", () => {
  test("confines into its bounds, by whole periods or to the wall, and only once", () => {
    holds(spaces(), point, (space, p) => {
      const { x } = space.confine(p, 16);
      if (space.edgeX === "wrap") {
        expect(x >= space.x && x < space.x + space.width).toBe(true);
        expect(Number.isInteger((p.x - x) / space.width)).toBe(true);
      } else {
        expect(x).toBe([space.x + 16, p.x, space.x + space.width - 16].sort((a, b) => a - b)[1] + 0);
      }
      expect(space.confineX(x, 16)).toBe(x);
    });
  });

  test("measures to the nearest of all copies, and its offset leads there", () => {
    holds(spaces(), point, point, (space, p, q) => {
      const [from, to] = [space.confine(p), space.confine(q)];
      const turns = (rule) => (rule === "wrap" ? [-1, 0, 1] : [0]);
      const all = turns(space.edgeX).flatMap((i) =>
        turns(space.edgeY).map((j) => Math.hypot(to.x + i * space.width - from.x, to.y + j * space.height - from.y)),
      );
      expect(space.distance(from, to)).toBeCloseTo(Math.min(...all), 9);
      expect(space.interpolate(from, to, 1)).toEqual(to);
    });
  });

  test("gives the same offset wherever the pair is moved to, ties included", () => {
    holds(spaces(fc.constant("wrap")), point, point, point, fc.boolean(), (space, p, other, shift, tie) => {
      const q = tie ? { x: p.x + space.width / 2, y: p.y - space.height / 2 } : other;
      const moved = ({ x, y }) => space.confine({ x: x + shift.x, y: y + shift.y });
      expect(space.offset(moved(p), moved(q))).toEqual(space.offset(space.confine(p), space.confine(q)));
    });
  });

  test("lists exactly the copies that meet a viewport", () => {
    holds(spaces(), point, exact(1, 90), exact(1, 900), (space, p, radius, side) => {
      const centre = space.confine(p);
      const view = { x: space.x - 100, y: space.y - 50, width: side, height: side };
      const along = (rule, at, period, low) =>
        (rule === "wrap" ? Array.from({ length: 41 }, (_, n) => at + (n - 20) * period) : [at]).filter(
          (value) => value + radius > low && value - radius < low + side,
        );
      const xs = along(space.edgeX, centre.x, space.width, view.x);
      const ys = along(space.edgeY, centre.y, space.height, view.y);
      expect(space.copies({ ...centre, radius }, view)).toEqual(ys.flatMap((y) => xs.map((x) => ({ x, y }))));
    });
  });

  test("finds through its index what a scan of every point finds", () => {
    const radius = fc.oneof(exact(0, 2000), fc.constant(Infinity));
    holds(
      spaces(),
      fc.array(point, { maxLength: 80, size: "max" }),
      point,
      radius,
      exact(20, 500),
      (space, points, p, reach, bucket) => {
        const items = points.map((item, id) => ({ ...space.confine(item), id }));
        const centre = space.confine(p);
        const index = new SpatialIndex(space, bucket);
        const found = [];
        index.rebuild(items);
        index.query(centre.x, centre.y, reach, found);
        expect(found.sort((a, b) => a.id - b.id)).toEqual(
          items.filter((item) => space.distance(centre, item) <= reach),
        );

        // One is new, and every other one jumps to the centre; of those, every other jumps back.
        const moved = [...items, { ...space.confine(centre), id: items.length }];
        for (const item of moved) {
          const { x, y } = item;
          if (item.id % 2 === 0) index.add(Object.assign(item, space.confine(centre)));
          index.add(item.id % 4 === 0 ? Object.assign(item, { x, y }) : item);
        }
        found.length = index.query(centre.x, centre.y, reach, found);
        expect(found.sort((a, b) => a.id - b.id)).toEqual(
          moved.filter((item) => space.distance(centre, item) <= reach),
        );
      },
    );
  });
});

test("a 30 by 20 field centred on the origin runs from (-15, -10) to (15, 10)", () => {
  const field = Space.centred({ width: 30, height: 20, edgeX: "clamp", edgeY: "clamp" });
  expect(field.confine({ x: -99, y: -99 })).toEqual({ x: -15, y: -10 });
  expect(field.confine({ x: 99, y: 99 })).toEqual({ x: 15, y: 10 });
});

test("numbers clamp, vectors are cut to length, and a ray is as long as its vector", () => {
  expect([clamp(-1, 0, 5), clamp(3, 0, 5), clamp(9, 0, 5)]).toEqual([0, 3, 5]);
  expect(limitLength({ x: 6, y: 8 }, 5)).toEqual({ x: 3, y: 4 });
  expect(limitLength({ x: 0, y: 0 }, 0)).toEqual({ x: 0, y: 0 });
  expect(debugRay({ x: 1, y: 1 }, { x: 3, y: 4 }, 0xff0000)).toMatchObject({ end: { x: 4, y: 5 }, length: 5 });
});

test("the exact trigonometry agrees with the engine's", () => {
  holds(exact(-20, 20), (radians) => {
    expect(directionOf(radians).x).toBeCloseTo(Math.cos(radians), 10);
    expect(directionOf(radians).y).toBeCloseTo(Math.sin(radians), 10);
  });
  holds(point, ({ x, y }) => void expect(angleOf({ x, y })).toBeCloseTo(Math.atan2(y, x), 10));
});

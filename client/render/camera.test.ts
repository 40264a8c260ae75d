import fc from "fast-check";
import { expect, test } from "vitest";
import { Space } from "../../shared/space/space.ts";
import { Camera } from "./camera.ts";

const torus = (width, height = width) => new Space({ width, height, edgeX: "wrap", edgeY: "wrap" });
const screen = { width: 800, height: 600 };
const screens = fc.record({ width: fc.integer({ min: 200, max: 5000 }), height: fc.integer({ min: 200, max: 3000 }) });

test("when its target goes from 99 to 1 the camera moves 2, and it scrolls on for ever", () => {
  const camera = new Camera();
  const follow = (x) => {
    camera.follow(torus(100), screen, { x, y: 0 }, 0);
    return camera.centre.x;
  };
  expect([40, 80, 99, 1, 40, 80, 20].map(follow)).toEqual([40, 80, 99, 101, 140, 180, 220]);
});

test("no corner of any screen is beyond the sight radius, which grows as the camera zooms out", () => {
  const check = (size, sightRadius, zoomOut) => {
    const camera = new Camera();
    camera.follow(torus(10_000), size, { x: 0, y: 0 }, sightRadius, zoomOut);
    const { x, y } = camera.toWorld({ x: size.width, y: size.height });
    expect(Math.hypot(x, y)).toBeLessThanOrEqual(sightRadius * zoomOut + 1e-9);
  };
  fc.assert(fc.property(screens, fc.integer({ min: 50, max: 3000 }), fc.constantFrom(1, 1.5, 3), check), { seed: 1 });
});

test("the whole-map camera has all of any map on screen, and a bounded number of its copies", () => {
  const side = fc.integer({ min: 64, max: 100_000 });
  const check = (size, width, height) => {
    const space = torus(width, height);
    const camera = new Camera();
    camera.showMap(space, size);
    const viewport = camera.viewport(space);
    expect(Math.max(viewport.x, viewport.y)).toBeLessThan(0);
    expect(Math.min(viewport.x + viewport.width - width, viewport.y + viewport.height - height)).toBeGreaterThan(0);
    expect(space.copies(space, viewport).length).toBeLessThan(30);
  };
  fc.assert(fc.property(screens, side, side, check), { seed: 1 });
});

test("a followed ship aims straight at the pointer, even past half the map; on the whole map, the short way", () => {
  const space = torus(400);
  const camera = new Camera();
  const ship = { x: 10, y: 200 };
  camera.follow(space, screen, ship, 0);
  expect(camera.offsetTo(space, ship, { x: 790, y: 300 }).x).toBeGreaterThan(200);
  camera.showMap(space, screen);
  expect(camera.offsetTo(space, ship, { x: 400 + 190 * camera.scale, y: 300 }).x).toBeCloseTo(-20);
});

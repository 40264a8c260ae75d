import { expect, test } from "vitest";

/** What has been exported must go on working, so adding a name here is a promise and removing one is a break. */
const EXPORTS = {
  shared: `Cell Generators Grid PLAYER_RADIUS Random Sequence Shape Space TICK_RATE TOP_SPEED TimedStates World aggregate
    aggregateInPlace angleOf areConnected areEnemies arena biggest cellsInRange clamp connectedLines connectedRays
    connectedSet costsInRange createMap debugRay defineMode directionOf dualAnchor findPath football formatMap generateMap
    isConnected lattices limitLength loadMovement longestLine longestRay parseMap regions roam rocks rotate120 rotate180 rotate240 step
    territory`,
  server: "createServer loadMap",
  client: "Interpolator connect refusalOf",
};

test.each(Object.entries(EXPORTS))("wrapworld/%s exports what is listed, and no more", async (entry, names) => {
  expect(Object.keys(await import(`../${entry}/index.ts`)).sort()).toEqual(names.split(/\s+/));
});

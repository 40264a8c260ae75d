import { PNG } from "pngjs";
import { beforeAll, expect, test } from "vitest";
import { Cell } from "../shared/map/terrain.ts";
import { countIn, FOLLOW_SCALE, isCyan, pixelsOf, placesOf, roomOf, SCREEN } from "./support/pages.ts";
import { describeWith } from "./support/programs.ts";
import { TORUS, useSandbox } from "./support/sandbox.ts";

const FAR = 900_000_000;
const open = (columns, rows) => Array.from({ length: rows }, () => ".".repeat(columns));
const yard = { ...TORUS, grid: { kind: "square", cellSize: 40, rows: ["..#.........", ...open(12, 9)] } };
const MAPS = {
  field: { ...TORUS, width: 1600, height: 1000 },
  hexes: { ...TORUS, grid: { kind: "hex-pointy", cellSize: 40, rows: open(24, 18) } },
  yard,
  "far-yard": { ...yard, x: FAR, y: FAR },
  road: { ...TORUS, width: 50_000_000, height: 1000 },
};

const WHOLE = { x: 0, y: 0, ...SCREEN };
const [MIDDLE_X, MIDDLE_Y] = [SCREEN.width / 2, SCREEN.height / 2];
const isRed = ([red, green, blue]) => red > 35 && red > 2 * green && red > 2 * blue;
const isOrange = ([red, green, blue]) => red > 200 && green > 120 && green < 200 && blue < 90;
const square = (x, y, reach) => ({
  x: Math.round(x - reach),
  y: Math.round(y - reach),
  width: 2 * reach,
  height: 2 * reach,
});

/** How many pixels of an area differ clearly between two screenshots. */
function differences(first, second, area = WHOLE) {
  const pairs = (x, y) => [first(x, y), second(x, y)];
  return countIn(pairs, area, ([a, b]) => a.some((channel, at) => Math.abs(channel - b[at]) > 24));
}

/** From the first to the last matching pixel in a row. */
function spanIn(pixel, y, matches) {
  const xs = Array.from({ length: SCREEN.width }, (_, x) => x).filter((x) => matches(pixel(x, y)));
  return xs.at(-1) - xs[0] + 1;
}

describeWith(["chromium"], "bodies and changing ground in the page", () => {
  const sandbox = useSandbox(MAPS);
  let server;
  beforeAll(async () => {
    server = await sandbox.host();
  });
  const enter = (...args) => sandbox.enter(server, ...args);

  test("a map whose origin is 900 million units away looks the same as one at 0", async () => {
    const pictureOf = async (map, origin) => {
      const { page, hand } = await enter(map, "Ada");
      const [x, y] = [origin + 200, origin + 200];
      hand.send("player", { x, y });
      hand.send("thing", { kind: "dot", x: x + 90, y });
      await expect.poll(() => placesOf(page)).toHaveLength(3);
      return async () => {
        const pixel = await pixelsOf(page);
        return [isCyan, isRed].map((matches) => countIn(pixel, square(MIDDLE_X, MIDDLE_Y, 70), matches));
      };
    };
    const [near, far] = await Promise.all([pictureOf("yard", 0), pictureOf("far-yard", FAR)]);
    const shares = async () => {
      const [expected, found] = [await near(), await far()];
      return found.map((count, at) => count / expected[at]);
    };
    await expect.poll(shares).toEqual([expect.closeTo(1, 1), expect.closeTo(1, 1)]);
  });

  test("the picture is the same after the camera has gone one way for longer than a day's flight", async () => {
    const { page, hand } = await enter("road", "Ada 0,500");
    const ship = square(MIDDLE_X, MIDDLE_Y, 12);
    await expect.poll(async () => countIn(await pixelsOf(page), ship, isCyan)).toBeGreaterThan(100);
    const before = await pixelsOf(page);
    // A day at top speed is 21 million units. Each hop is under half a period, so the camera follows it forwards.
    for (const flown of [20_000_000, 40_000_000, 50_000_000]) {
      hand.send("player", { x: flown % MAPS.road.width });
      await expect.poll(() => placesOf(page)).toEqual([`${flown},500`]);
    }
    await expect.poll(async () => differences(before, await pixelsOf(page), ship)).toBeLessThan(10);
  });

  test("a grown player is drawn at its size, with ghosts as soon as it reaches a seam, and the camera eases out", async () => {
    const { page, hand } = await enter("field", "Ada 800,500");
    hand.send("player", { radius: 64 });
    // Four times the radius shows twice as far.
    const width = async () => spanIn(await pixelsOf(page), MIDDLE_Y, isCyan);
    await expect.poll(async () => Math.abs((await width()) - (128 * FOLLOW_SCALE) / 2)).toBeLessThan(3);

    await page.keyboard.press("KeyC");
    hand.send("player", { x: 160, radius: 16 });
    await expect.poll(() => placesOf(page)).toEqual(["160,500"]);
    hand.send("player", { radius: 100 });
    await expect.poll(() => placesOf(page)).toEqual(["160,500", "1760,500"]);
  });

  test("a rock on a corner shows in all four, at the radius that the mode gave it, and bursts there", async () => {
    const { page, hand } = await enter("field", "Ada 800,500", { query: "camera=map" });
    const scale = (0.88 * SCREEN.width) / 1600;
    const inCorners = async (inset, matches) => {
      const pixel = await pixelsOf(page);
      const xs = [MIDDLE_X - (800 - inset) * scale, MIDDLE_X + (800 - inset) * scale];
      const ys = [MIDDLE_Y - (500 - inset) * scale, MIDDLE_Y + (500 - inset) * scale];
      return xs.flatMap((x) => ys.map((y) => countIn(pixel, square(x, y, 3), matches) > 18));
    };
    hand.send("thing", { kind: "rock", x: 0, y: 0, radius: 150 });
    await expect.poll(() => inCorners(50, isRed)).toEqual([true, true, true, true]);
    expect(await inCorners(140, isRed)).toEqual([false, false, false, false]);

    const bursting = () => {
      hand.send("emit", { name: "burst", data: { x: 1600, y: -1000, radius: 100, color: 0x00ff00 } });
      return inCorners(20, ([, green]) => green > 60);
    };
    await expect.poll(bursting).toEqual([true, true, true, true]);
  });

  test("each of 1,500 dots is drawn in its place, with no draw call of its own", async () => {
    const prepare = (page) =>
      page.addInitScript(() => {
        const { drawElements, clear } = WebGL2RenderingContext.prototype;
        let calls = 0;
        Object.assign(WebGL2RenderingContext.prototype, {
          drawElements(...args) {
            calls++;
            drawElements.apply(this, args);
          },
          clear(mask) {
            [window.drawCalls, calls] = [calls, 0];
            clear.call(this, mask);
          },
        });
      });
    const { page, hand } = await enter("field", "Ada 816,517", { prepare, query: "camera=map" });
    await page.keyboard.press("Escape");
    await page.getByLabel("debug overlay").uncheck();
    await page.keyboard.press("Escape");
    hand.send("dots", { columns: 50, rows: 30 });
    const scale = (0.88 * SCREEN.width) / 1600;
    const dots = Array.from({ length: 1500 }, (_, at) => [
      (at % 50) * 32 - 800,
      Math.floor(at / 50) * (1000 / 30) - 500,
    ]);
    const clearOfShip = dots.filter(([x, y]) => Math.hypot(x, y) > 120);
    const missing = async () => {
      const pixel = await pixelsOf(page);
      return clearOfShip.filter(
        ([x, y]) => !countIn(pixel, square(MIDDLE_X + x * scale, MIDDLE_Y + y * scale, 2), isRed),
      );
    };
    await expect.poll(missing).toEqual([]);
    expect(await page.evaluate(() => window.drawCalls)).toSatisfy((calls) => calls > 0 && calls < 60);
  });

  test("an arrow points the short way to a goal that is off the screen", async () => {
    const { page, hand } = await enter("field", "Ada 100,500");
    hand.send("thing", { kind: "goal", x: 1000, y: 500, team: 2 });
    const sides = async () => {
      const pixel = await pixelsOf(page);
      return [40, SCREEN.width - 40].map((x) => countIn(pixel, square(x, MIDDLE_Y, 30), isOrange) > 30);
    };
    await expect.poll(sides).toEqual([true, false]);
  });

  test("changed cells reach the ground and the minimap, across a seam, just as a late joiner paints them", async () => {
    const { page, hand } = await enter("hexes", "Ada 100,100");
    const minimap = () => page.getByLabel("Minimap").evaluate((canvas) => canvas.toDataURL());
    await expect.poll(() => placesOf(page)).toEqual(["100,100"]);
    const before = { ground: await pixelsOf(page), minimap: await minimap() };
    const walls = [0, 23, 47, 17 * 24, 17 * 24 + 23, 4 * 24 + 7, 4 * 24 + 8, 5 * 24 + 7];
    hand.send("cells", { cells: walls, value: Cell.solid });
    await expect.poll(async () => differences(before.ground, await pixelsOf(page))).toBeGreaterThan(3000);
    await expect.poll(minimap).not.toBe(before.minimap);
    hand.send("cells", { cells: [23, 4 * 24 + 8], value: Cell.open });
    await expect.poll(() => hand.frame(performance.now()) && hand.scene.map.terrain.cells[23]).toBe(Cell.open);

    const late = await sandbox.open(`${server.url}/?room=${hand.roomId}&name=Bob 100,100&debug=1`, {
      reducedMotion: "reduce",
    });
    await roomOf(late);
    const leftOfShips = { ...WHOLE, width: MIDDLE_X - 50 };
    const rightOfShips = { ...leftOfShips, x: MIDDLE_X + 50 };
    const mistakes = async () => {
      const [first, second] = [await pixelsOf(page), await pixelsOf(late)];
      return differences(first, second, leftOfShips) + differences(first, second, rightOfShips);
    };
    await expect.poll(mistakes).toBeLessThan(10);
  });

  test("a changed cell shows over a Tiled map's art, which a reloaded page still gets", async () => {
    const tiled = await sandbox.host("{}", {}, ["--map", "mapfiles/testing/fixtures/town.tmx"]);
    const { page, hand } = await sandbox.enter(tiled, "town", "Ada");
    const { terrain } = hand.scene.map;
    const cell = terrain.cells.indexOf(Cell.open);
    const { x, y } = terrain.centre(cell);
    const onCell = square(MIDDLE_X - 60 * FOLLOW_SCALE, MIDDLE_Y, 4);
    hand.send("player", { x: x + 60, y, radius: 2, speed: 0 });
    // The plain ground is dark and blue, and the town is neither.
    const isArt = ([red, green, blue]) => Math.max(red, green) > Math.max(60, blue);
    const artShown = async () => {
      const pixel = await pixelsOf(page);
      return { onCell: countIn(pixel, onCell, isArt) > 32, elsewhere: countIn(pixel, WHOLE, isArt) > 10_000 };
    };
    await expect.poll(artShown).toEqual({ onCell: true, elsewhere: true });
    hand.send("cells", { cells: [cell], value: Cell.solid });
    await expect.poll(artShown).toEqual({ onCell: false, elsewhere: true });
    await page.reload();
    await expect.poll(artShown).toEqual({ onCell: false, elsewhere: true });
  });

  test("a mode's pictures span their bodies, with ghosts, and only a grey one takes its body's colour", async () => {
    const picture = (width, height, color) => {
      const png = new PNG({ width, height });
      png.data.fill(Uint8Array.of(...color, 255));
      return PNG.sync.write(png);
    };
    const files = { "ship.png": picture(8, 8, [255, 255, 255]), "log.png": picture(16, 4, [255, 0, 0]) };
    const log = 'log: { label: "", color: 0x00ff00, radius: 50, image: new URL("log.png", import.meta.url) }';
    const pictured = await sandbox.host(`{ image: new URL("ship.png", import.meta.url), things: { ${log} } }`, files);
    const { page, hand } = await sandbox.enter(pictured, "yard", "Ada 240,200");
    hand.send("thing", { kind: "log", x: 0, y: 300 });
    const measures = async () => {
      const pixel = await pixelsOf(page);
      const ship = countIn(pixel, square(MIDDLE_X, MIDDLE_Y, 14), isCyan);
      const logs = [-240, 240].map((x) =>
        countIn(pixel, square(MIDDLE_X + x * FOLLOW_SCALE, MIDDLE_Y + 68, 40), isRed),
      );
      const areas = [32 * 32, 100 * 25, 100 * 25].map((units) => units * FOLLOW_SCALE ** 2);
      return [ship, ...logs].map((count, at) => Math.abs(count / areas[at] - 1) < 0.2);
    };
    await expect.poll(measures).toEqual([true, true, true]);
  });
});

import { writeFileSync } from "node:fs";
import { join as joinPath } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { parseMap } from "../shared/map/file.ts";
import { Cell, GRID_KINDS } from "../shared/map/terrain.ts";
import { Random } from "../shared/sequence/random.ts";
import { scratch, serve } from "./support/cli.ts";
import {
  countIn,
  drawn,
  FOLLOW_SCALE,
  isCyan,
  pixelsOf,
  placesOf,
  playerNamed,
  roomOf,
  SCREEN,
  usePages,
} from "./support/pages.ts";
import { describeWith } from "./support/programs.ts";

const TORUS = { version: 1, edgeX: "wrap", edgeY: "wrap" };
const MAPS = {
  field: { ...TORUS, x: -400, y: -250, width: 800, height: 500 },
  tiny: { ...TORUS, width: 300, height: 200 },
  vast: { ...TORUS, width: 6000, height: 6000 },
  tube: { ...TORUS, width: 800, height: 500, edgeY: "clamp" },
};
for (const kind of GRID_KINDS) {
  const random = new Random(7);
  const row = () => Array.from({ length: 12 }, () => (random.next() < 0.45 ? "#" : ".")).join("");
  MAPS[kind] = { ...TORUS, grid: { kind, cellSize: 40, rows: Array.from({ length: 12 }, row) } };
}

const isAmber = ([red, green, blue]) => red > 200 && green > 150 && blue < red - 40;

/** The values that each make up at least `share` of a list. */
function commonAmong(values, share) {
  const counts = new Map();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return new Set([...counts.keys()].filter((value) => counts.get(value) >= share * values.length));
}

describeWith(["chromium"], "what the page draws", () => {
  const { open, join } = usePages();
  const folder = scratch();
  let server;
  beforeAll(async () => {
    for (const [name, map] of Object.entries(MAPS))
      writeFileSync(joinPath(folder.path, `${name}.json`), JSON.stringify(map));
    server = await serve(["--mode", "e2e/fixtures/staged-mode.js", "--map", folder.path, "--bots", "0"]);
  });
  afterAll(async () => {
    await server.stop();
    folder.remove();
  });

  /** Opens the page as the only player in a new room. */
  async function enter(map, query, options) {
    const watcher = await join(server.url, { map, private: true, spectate: true });
    const page = await open(`${server.url}/?room=${watcher.roomId}&${query}`, options);
    await roomOf(page);
    return { page, watcher };
  }

  test("two pages see each other, across a seam, where the server has them", async () => {
    const { page: ada, watcher } = await enter("field", "name=Ada 380,0&debug=1");
    const bob = await open(`${server.url}/?room=${watcher.roomId}&name=Bob -380,50&debug=1`);
    await expect.poll(() => playerNamed(watcher, "Bob -380,50")).toBeDefined();
    const { id } = playerNamed(watcher, "Bob -380,50");
    await expect.poll(() => placesOf(ada)).toEqual(["380,0", "420,50"]);
    await expect.poll(() => placesOf(bob)).toEqual(["-380,50", "-420,0"]);

    await bob.keyboard.down("KeyA");
    await expect.poll(() => playerNamed(watcher, "Bob -380,50").x).toBeGreaterThan(0);
    await bob.keyboard.up("KeyA");
    const gap = async () => {
      const sprite = (await drawn(ada)).find((each) => each.id === id);
      const truth = playerNamed(watcher, "Bob -380,50");
      return truth.vx === 0 && sprite ? Math.abs(sprite.x - truth.x) % 800 : Number.NaN;
    };
    await expect.poll(gap).toBeLessThan(0.01);
  });

  test("a player on a corner shows in all four corners, and in one with seam handling off", async () => {
    const { page } = await enter("field", "name=Ada -400,-250&camera=map&debug=1");
    await expect.poll(() => placesOf(page)).toEqual(["-400,-250", "-400,250", "400,-250", "400,250"]);
    // The map has the screen's shape and takes 88% of it. Each square lies inside the map, at a corner.
    const squares = [25, 361].flatMap((y) => [39, 587].map((x) => ({ x, y, width: 14, height: 14 })));
    const lit = async () => {
      const pixel = await pixelsOf(page);
      return [...squares, { x: 100, y: 60, width: 440, height: 280 }].map((area) => countIn(pixel, area, isCyan) > 5);
    };
    // The overlay draws in other colours, but over the ship.
    const setOverlay = async (on) => {
      await page.keyboard.press("Escape");
      await page.getByLabel("debug overlay").setChecked(on);
      await page.keyboard.press("Escape");
    };
    await setOverlay(false);
    await expect.poll(lit).toEqual([true, true, true, true, false]);

    await setOverlay(true);
    await page.getByLabel("Seam handling").uncheck();
    await expect.poll(() => placesOf(page)).toEqual(["-400,-250"]);
    await expect.poll(async () => (await lit()).slice(1)).toEqual([false, false, false, false]);
  });

  test("a viewport of several maps is filled with copies, at the screen's density and after a resize", async () => {
    const { page } = await enter("tiny", "name=Ada 100,100&debug=1", { deviceScaleFactor: 2 });
    const grid = (xs, ys) => xs.flatMap((x) => ys.map((y) => `${x},${y}`)).sort();
    const canvasSize = () => page.locator(".world").evaluate(({ width, height }) => [width, height]);
    await expect.poll(() => placesOf(page)).toEqual(grid([-200, 100, 400], [-100, 100, 300]));
    expect(await canvasSize()).toEqual([1280, 800]);
    await page.setViewportSize({ width: 300, height: 400 });
    await expect.poll(() => placesOf(page)).toEqual(grid([100], [-100, 100, 300]));
    expect(await canvasSize()).toEqual([600, 800]);
  });

  test("a very wide screen shows no farther than the server's sight radius", async () => {
    const { page, watcher } = await enter("vast", "name=Ada 0,0&debug=1", { viewport: { width: 1500, height: 120 } });
    const { roomId, state } = watcher;
    const [inside, outside] = [state.sightRadius - 60, state.sightRadius + 60].map(Math.round);
    await join(server.url, { roomId, name: `Far ${outside},0` });
    await join(server.url, { roomId, name: `Near ${-inside},0` });
    await page.getByText("3 of 3").waitFor();
    await expect.poll(() => placesOf(page)).toEqual([`${-inside},0`, "0,0"]);
  });

  test("the minimap shows others the short way round, and like the whole map has blips for those out of view", async () => {
    const { page, watcher } = await enter("vast", "name=Ada 100,100&debug=1");
    await join(server.url, { roomId: watcher.roomId, name: "Near 5400,100" });
    // The middle of a radar cell.
    const far = await join(server.url, { roomId: watcher.roomId, name: "Far 4031,2156" });
    /** What the minimap shows at each offset from the player, in units. */
    const marks = async () => {
      const colors = await page.getByLabel("Minimap").evaluate((canvas) => {
        const along = (units) => canvas.width * (0.5 + units / 6000);
        const at = (x, y) => [...canvas.getContext("2d").getImageData(along(x), along(y), 1, 1).data];
        return [at(0, 0), at(-700, 0), at(700, 0), at(-2069, 2056), at(2069, 2056)];
      });
      return colors.map(([red, green, blue, alpha]) =>
        alpha === 0 ? "" : isCyan([red, green, blue]) ? "own" : red === blue ? "blip" : "ship",
      );
    };
    await expect.poll(marks).toEqual(["own", "ship", "", "blip", ""]);

    await page.keyboard.press("KeyC");
    const scale = (0.88 * SCREEN.height) / 6000;
    const [x, y] = [SCREEN.width / 2 + (4031 - 3000) * scale, SCREEN.height / 2 + (2156 - 3000) * scale].map(
      Math.round,
    );
    const glows = async () =>
      countIn(await pixelsOf(page), { x: x - 3, y: y - 3, width: 6, height: 6 }, ([red]) => red > 80) > 24;
    await expect.poll(glows).toBe(true);
    await far.leave();
    await expect.poll(glows).toBe(false);
  });

  test("a clamped edge is a wall with nothing beyond it, and a wrapped edge is not", async () => {
    const { page } = await enter("tube", "name=Ada 0,100");
    const wallY = Math.round(SCREEN.height / 2 - 100 * FOLLOW_SCALE);
    const { width } = SCREEN;
    const columns = Array.from({ length: width }, (_, x) => x);
    const mistakes = async () => {
      const pixel = await pixelsOf(page);
      return {
        gaps: columns.filter((x) => !countIn(pixel, { x, y: wallY - 1, width: 1, height: 3 }, isAmber)).length,
        otherWalls: countIn(pixel, { x: 0, y: wallY + 20, width, height: 240 }, isAmber),
        beyond: countIn(pixel, { x: 0, y: 0, width, height: wallY - 20 }, (color) => Math.max(...color) > 16),
      };
    };
    await expect.poll(mistakes).toEqual({ gaps: 0, otherWalls: 0, beyond: 0 });
  });

  test.each(GRID_KINDS)("%s walls are drawn where they are, with no gap at a seam", async (kind) => {
    const { page, watcher } = await enter(kind, "name=Ada 0,0");
    const { space, terrain } = parseMap(JSON.stringify(MAPS[kind]), kind);
    await expect.poll(() => playerNamed(watcher, "Ada 0,0")).toBeDefined();
    const centre = playerNamed(watcher, "Ada 0,0");
    const { width, height } = SCREEN;
    const placeOf = (x, y) => ({
      x: centre.x + (x + 0.5 - width / 2) / FOLLOW_SCALE,
      y: centre.y + (y + 0.5 - height / 2) / FOLLOW_SCALE,
    });
    const solid = new Uint8Array(width * height).map((_, at) => {
      const { x, y } = placeOf(at % width, Math.floor(at / width));
      return Number(terrain.cells[terrain.cellAt(x, y)] === Cell.solid);
    });
    /** The pixels of one kind that are at least `reach` from the other, and clear of the ship and its name. */
    const deepIn = (kind, reach) => {
      const around = [-reach, 0, reach].flatMap((dx) => [-reach, 0, reach].map((dy) => dy * width + dx));
      const found = [];
      for (let y = reach; y < height - reach; y++) {
        for (let x = reach; x < width - reach; x++) {
          const deep = around.every((step) => solid[y * width + x + step] === kind);
          if (deep && space.distance(centre, placeOf(x, y)) > 80) found.push([x, y]);
        }
      }
      return found;
    };
    const [rock, ground] = [deepIn(1, 2), deepIn(0, 8)];
    expect(Math.min(rock.length, ground.length)).toBeGreaterThan(20_000);
    const mistakes = async () => {
      const pixel = await pixelsOf(page);
      const looksSolid = ([x, y]) => pixel(x, y)[0] >= 19 && pixel(x, y)[1] >= 30;
      // Walls are filled with a few flat colours, which clouds and stars match only in the odd pixel.
      const colorAt = ([x, y]) => String(pixel(x, y));
      const wallColors = commonAmong(rock.map(colorAt), 0.03);
      const falseWalls = ground.filter((at) => wallColors.has(colorAt(at))).length;
      return {
        gaps: rock.filter((at) => !looksSolid(at)).length,
        falseWallPercent: Math.floor((100 * falseWalls) / ground.length),
      };
    };
    await expect.poll(mistakes).toEqual({ gaps: 0, falseWallPercent: 0 });
  });

  test("markup in a name stays text, under a policy that forbids eval and inline code", async () => {
    const name = "<img src=x onerror=f()>";
    const prepare = (page) =>
      page.addInitScript(() => {
        // The document is parsed, and its modules have yet to run.
        const policy = { httpEquiv: "Content-Security-Policy", content: "default-src 'self'" };
        const add = () => document.head.append(Object.assign(document.createElement("meta"), policy));
        document.addEventListener("readystatechange", add, { once: true });
      });
    const { page, watcher } = await enter("field", "name=<b>Ada</b>&debug=1", { prepare });
    await join(server.url, { roomId: watcher.roomId, name });
    await expect.poll(() => page.locator(".game > .scores bdi").allTextContents()).toEqual(["<b>Ada</b>", name]);
    await page.keyboard.down("Space");
    await page.getByRole("log").getByText(`Hit ${name}`).waitFor();
    expect(await page.locator("img, bdi > *").count()).toBe(0);
    await expect.poll(() => placesOf(page)).toEqual(["0,0", "0,0"]);
    await expect(page.addScriptTag({ content: "f = 1" })).rejects.toThrow(/Content Security Policy/);
  });
});

import { writeFileSync } from "node:fs";
import { join as joinPath } from "node:path";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { scratch, serve } from "./support/cli.ts";
import {
  FOLLOW_SCALE,
  fingersOn,
  pixelsOf,
  playerNamed,
  roomOf,
  SCREEN,
  usePages,
  withGamepad,
} from "./support/pages.ts";
import { describeWith } from "./support/programs.ts";

const NAME = "Ada 96,224";
/** Cells of 64 units. The player starts in column 1 of row 3, beside a wall that it must go round. */
const ROWS = [
  "............",
  "............",
  "..#.........",
  "..#.........",
  "..#.........",
  "............",
  "............",
  "............",
];
const [MIDDLE_X, MIDDLE_Y] = [SCREEN.width / 2, SCREEN.height / 2];

describeWith(["chromium"], "the page's controls", () => {
  const { open, join } = usePages();
  const folder = scratch();
  let server;
  beforeAll(async () => {
    const file = joinPath(folder.path, "yard.json");
    const grid = { kind: "square", cellSize: 64, rows: ROWS };
    writeFileSync(file, JSON.stringify({ version: 1, edgeX: "wrap", edgeY: "wrap", grid }));
    server = await serve(["--mode", "e2e/fixtures/staged-mode.js", "--map", file, "--bots", "0"]);
  });
  afterAll(async () => {
    await server.stop();
    folder.remove();
  });

  async function fly(map, options) {
    const watcher = await join(server.url, { map, private: true, spectate: true });
    const page = await open(`${server.url}/?room=${watcher.roomId}&name=${NAME}`, options);
    await roomOf(page);
    const me = () => playerNamed(watcher, NAME);
    const moves = (x, y) => expect.poll(() => [Math.sign(me()?.vx), Math.sign(me()?.vy)]).toEqual([x, y]);
    const firesTowards = (x, y) => {
      const along = ({ vx, vy }) => Math.abs(vx - x * 20) + Math.abs(vy - y * 20) < 1;
      return expect.poll(() => watcher.frame(performance.now()).shots.some(along)).toBe(true);
    };
    const reaches = (x, y) =>
      expect.poll(() => Math.hypot(me().x - x, me().y - y) + Math.hypot(me().vx, me().vy)).toBeLessThan(3);
    return { page, watcher, me, moves, firesTowards, reaches };
  }

  test("keys go by position, and are released when the window loses the focus or the menu opens", async () => {
    const { page, moves, firesTowards } = await fly("void");
    await page.keyboard.down("ArrowRight");
    await page.keyboard.down("KeyS");
    await moves(1, 1);
    await page.keyboard.up("ArrowRight");
    await moves(0, 1);
    await page.evaluate(() => dispatchEvent(new Event("blur")));
    await moves(0, 0);
    // On an AZERTY keyboard the key above S types z.
    await page.evaluate(() => dispatchEvent(new KeyboardEvent("keydown", { code: "KeyW", key: "z" })));
    await moves(0, -1);
    await page.keyboard.press("Escape");
    await moves(0, 0);
    expect(await page.getByRole("dialog").isVisible()).toBe(true);
    await page.keyboard.press("Escape");
    await page.keyboard.down("Space");
    await firesTowards(0, -1);
  });

  test("the invitation is copied even without the Clipboard API, as on plain http", async () => {
    const prepare = (page) => page.addInitScript(() => delete Navigator.prototype.clipboard);
    const { page, watcher } = await fly("void", { prepare });
    await page.keyboard.press("Escape");
    await page.getByRole("button", { name: "Copy link" }).press("Enter");
    await page.keyboard.press("Escape");
    await page.getByRole("button", { name: "Menu" }).press("Enter");
    await page.getByRole("button", { name: "Leave" }).press("Enter");
    const field = page.getByLabel("Your name");
    await field.evaluate((input) => input.removeAttribute("maxlength"));
    await field.clear();
    await field.press("ControlOrMeta+V");
    await expect.poll(() => field.inputValue()).toBe(`${server.url}/?room=${watcher.roomId}`);
  });

  test("the keys alone and the mouse can each aim and fire, with a sound unless it is muted", async () => {
    const prepare = (page) =>
      page.addInitScript(() => {
        const { start } = OscillatorNode.prototype;
        window.notes = 0;
        OscillatorNode.prototype.start = function (when) {
          window.notes++;
          start.call(this, when);
        };
      });
    const { page, firesTowards } = await fly("void", { prepare });
    const notes = () => page.evaluate(() => window.notes);
    await page.keyboard.down("KeyJ");
    await firesTowards(-1, 0);
    await expect.poll(notes).toBeGreaterThan(0);
    await page.keyboard.up("KeyJ");

    await page.keyboard.press("KeyM");
    await page.getByRole("button", { name: "Unmute" }).waitFor();
    const heard = await notes();
    await page.mouse.move(MIDDLE_X + 90, MIDDLE_Y + 120);
    await page.mouse.down();
    await firesTowards(0.6, 0.8);
    expect(await notes()).toBe(heard);
  });

  test("a right-click shows a path round a wall, and flies it without firing", async () => {
    const { page, watcher, reaches } = await fly("yard", { reducedMotion: "reduce" });
    const shots = [];
    const timer = setInterval(() => shots.push(...watcher.frame(performance.now()).shots), 30);
    onTestFinished(() => clearInterval(timer));
    // The ship is held where it is, so that the path can be looked at.
    const anchor = await join(server.url, { roomId: watcher.roomId, name: "Anchor 600,450" });
    await page.getByRole("rowheader", { name: "Anchor" }).waitFor();
    const goal = { x: MIDDLE_X + 192 * FOLLOW_SCALE, y: MIDDLE_Y };
    const dotsBesideWall = async () => {
      const pixel = await pixelsOf(page);
      let count = 0;
      for (let x = MIDDLE_X + 25; x < MIDDLE_X + 65; x++)
        for (let dy = 70; dy < 100; dy++)
          for (const y of [MIDDLE_Y - dy, MIDDLE_Y + dy]) count += Number(Math.min(...pixel(x, y)) > 150);
      return count;
    };
    const stars = await dotsBesideWall();
    await page.mouse.click(goal.x, goal.y, { button: "right" });
    await expect.poll(dotsBesideWall).toBeGreaterThan(stars + 4);
    await anchor.leave();
    await reaches(288, 224);
    expect(shots).toEqual([]);
  });

  test("a tap flies there through the seam, and two fingers move and fire at once", async () => {
    const { page, moves, firesTowards, reaches } = await fly("yard", { hasTouch: true, isMobile: true });
    await page.getByText("Drag left").first().waitFor();
    await page.touchscreen.tap(MIDDLE_X - 200 * FOLLOW_SCALE, MIDDLE_Y);
    await reaches(96 - 200 + 768, 224);

    const touch = await fingersOn(page);
    await touch("touchStart", [150, 250], [480, 250]);
    await touch("touchMove", [150, 190], [480, 310]);
    await moves(0, -1);
    await firesTowards(0, 1);
    await touch("touchEnd");
    await moves(0, 0);
  });

  test("a gamepad's sticks move and fire, and its drift does neither", async () => {
    const { page, watcher, moves, firesTowards } = await fly("void", { prepare: withGamepad });
    await page.evaluate(() => Object.assign(window.pad, { axes: [-1, 0, 0, -1] }));
    await moves(-1, 0);
    await firesTowards(0, -1);
    await page.evaluate(() => Object.assign(window.pad, { axes: [0.1, -0.1, 0.1, 0.1] }));
    await moves(0, 0);
    await expect.poll(() => watcher.frame(performance.now()).shots).toEqual([]);
  });
});

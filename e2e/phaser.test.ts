import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { launchBrowser } from "./support/browser.ts";
import { ROOT, start } from "./support/cli.ts";
import { describeWith } from "./support/programs.ts";

const [WIDTH, HEIGHT] = [640, 480];
const UNITS_PER_MS = 0.24;

/** Runs in the page: notes where Phaser has the drone's shapes in each frame. */
function record() {
  window.recorded = [];
  window.game.events.on("postrender", () => {
    const shown = window.game.scene.scenes[0].children.list.filter(({ visible }) => visible);
    const named = (name) => shown.filter((shape) => shape.name === name).map(({ x, y }) => ({ x, y }));
    const frame = { atMs: window.game.loop.now, copies: named("drone"), plain: named("plain drone")[0] };
    if (frame.plain) window.recorded.push(frame);
  });
}

const shortest = (difference, period) => Math.abs(difference - period * Math.round(difference / period));
const apart = (a, b) => Math.hypot(shortest(a.x - b.x, WIDTH), shortest(a.y - b.y, HEIGHT));

/** Each frame's step, in times the true one. A frame after a long hitch says nothing of interpolation. */
const paces = (frames, placeOf) =>
  frames.slice(1).flatMap((frame, before) => {
    const elapsedMs = frame.atMs - frames[before].atMs;
    const step = apart(placeOf(frame), placeOf(frames[before]));
    return elapsedMs > 0 && elapsedMs < 500 ? step / (UNITS_PER_MS * elapsedMs) : [];
  });

/** How evenly it moves is tested in simulated time, since a stalled process makes any clock uneven. */
const JUMP_PACE = 5;

describeWith(["chromium"], "the Phaser page of a plain Colyseus room", () => {
  test("draws a ship through a corner with four copies and no jump, where plain interpolation has one", async () => {
    const server = start([join(ROOT, "examples/phaser/server.js")], {
      command: [process.execPath],
      env: { PORT: "0" },
    });
    onTestFinished(() => server.child.kill("SIGKILL") && server.exited);
    await expect.poll(() => server.output.stdout + server.output.stderr).toMatch(/http:\S+\n/);
    // Phaser falls back on a 2D canvas, which is far quicker than WebGL in software.
    const browser = await launchBrowser(["--disable-3d-apis"]);
    onTestFinished(() => browser.close());
    const tab = await browser.newPage();
    const errors = [];
    tab.on("pageerror", (error) => errors.push(error.message));
    await tab.goto(/http:\S+/.exec(server.output.stdout)[0]);
    await tab.waitForFunction(() => window.game?.isRunning);
    await tab.evaluate(record);

    let frames;
    const seen = async () => {
      frames = await tab.evaluate(() => window.recorded);
      return {
        fourCopies: frames.some(({ copies }) => copies.length === 4),
        plainJumped: Math.max(...paces(frames, ({ plain }) => plain)) > JUMP_PACE,
      };
    };
    await expect.poll(seen, { interval: 500, timeout: 25_000 }).toEqual({ fourCopies: true, plainJumped: true });
    expect(Math.max(...paces(frames, ({ copies }) => copies[0]))).toBeLessThan(JUMP_PACE);

    // The player's own ship flies along the middle until it is steered.
    await tab.click("canvas", { position: { x: WIDTH / 2, y: 5 } });
    const offMiddle = (middle) =>
      window.game.scene.scenes[0].children.list.some(({ fillColor, isFilled, y }) => {
        return isFilled && fillColor === 0x56b4e9 && Math.abs(y - middle) > 30;
      });
    await expect.poll(() => tab.evaluate(offMiddle, HEIGHT / 2)).toBe(true);
    expect(errors).toEqual([]);
  });
});

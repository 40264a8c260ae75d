import { beforeAll, expect, test } from "vitest";
import { freePort } from "./support/hosting.ts";
import { drawn, FOLLOW_SCALE, fingersOn, SCREEN, withGamepad } from "./support/pages.ts";
import { describeWith } from "./support/programs.ts";
import { TORUS, useSandbox } from "./support/sandbox.ts";

/** Cells of 64 units, with a wall in column 2. */
const rows = ["", "", "..#", "..#", "..#", "", "", ""].map((row) => row.padEnd(12, "."));
const NAME = "Ada 32,224";

describeWith(["chromium"], "a mode's own movement and buttons in the page", () => {
  const { open, host, enter } = useSandbox({ yard: { ...TORUS, grid: { kind: "square", cellSize: 64, rows } } });
  let thrusting;
  beforeAll(async () => {
    thrusting = await host('{ movement: { kind: "thrust", acceleration: 0.6, drag: 0.02 } }');
  });
  const hints = (page) => page.locator(".bottom .hints li:visible").allTextContents();

  async function fly(options) {
    const seat = await enter(thrusting, "yard", NAME, options);
    const row = () => seat.hand.state.scores.get(seat.me()?.id);
    return { ...seat, row, holds: (buttons) => expect.poll(() => row()?.detail).toBe(buttons) };
  }

  test("keys and a gamepad press the buttons, the hints follow the device, and the shortest tap counts", async () => {
    const { page, row, holds } = await fly({ prepare: withGamepad });
    expect(await hints(page)).toEqual(["WASDthrust", "Spacedash", "Egrab", "Clickfly there"]);
    await page.evaluate(() => {
      for (const type of ["keydown", "keyup"]) dispatchEvent(new KeyboardEvent(type, { code: "KeyE" }));
    });
    await expect.poll(() => row()?.score).toBeGreaterThan(0);
    await page.keyboard.down("Space");
    await page.keyboard.down("Digit2");
    await holds("dash,grab");
    await page.evaluate(() => dispatchEvent(new Event("blur")));
    await holds("");

    await page.evaluate(() => Object.assign(window.pad, { buttons: [{ pressed: false }, { pressed: true }] }));
    await holds("grab");
    expect(await page.locator(".bottom .for-pad li").allTextContents()).toEqual(["Left stickthrust", "Adash", "Bgrab"]);
    expect(await page.locator(".game").getAttribute("data-device")).toBe("pad");
  });

  test("one thumb holds a button on the screen while the other steers", async () => {
    const { page, me, holds } = await fly({ hasTouch: true, isMobile: true });
    const { x, y, width, height } = await page.getByRole("button", { name: "Dash" }).boundingBox();
    const onButton = [x + width / 2, y + height / 2];
    const touch = await fingersOn(page);
    await touch("touchStart", [150, 250], onButton);
    await touch("touchMove", [150, 190], onButton);
    await holds("dash");
    await expect.poll(() => me().vy).toBeLessThan(0);
    await touch("touchEnd");
    await holds("");
  });

  test("a click takes a ship with inertia round a wall, and stops it there", async () => {
    const { page, me } = await fly();
    await expect.poll(() => drawn(page)).toContainEqual(expect.objectContaining({ x: 32, y: 224 }));
    await page.mouse.click(SCREEN.width / 2 + 256 * FOLLOW_SCALE, SCREEN.height / 2);
    await expect
      .poll(() => Math.hypot(me().x - 288, me().y - 224) + 10 * Math.hypot(me().vx, me().vy))
      .toBeLessThan(16);
  });

  test("a click steers a ship that cannot stop through the place", async () => {
    const { page, hand, me } = await enter(
      await host('{ movement: { kind: "forward", turnRate: 0.3 } }'),
      "yard",
      "Ada 400,32",
    );
    // Held still, it is where the click expects it to be.
    hand.send("player", { x: 400, y: 32, speed: 0 });
    await expect.poll(() => drawn(page)).toContainEqual(expect.objectContaining({ x: 400, y: 32 }));
    await page.mouse.click(SCREEN.width / 2, SCREEN.height / 2 + 200 * FOLLOW_SCALE);
    hand.send("player", { speed: 2 });
    await expect.poll(() => Math.hypot(me().x - 400, me().y - 232)).toBeLessThan(40);
  });

  test("a custom movement is loaded from the page's own origin, and predicts the player's ship", async () => {
    // Right goes down, which no built-in movement does.
    const move = "body.vx = 0; body.vy = 4 * input.moveX; globalThis.ranWith = input.moveX;";
    const files = { "move.js": `export default (body, input) => { ${move} };` };
    const server = await host('{ movement: { kind: "custom", module: new URL("move.js", import.meta.url) } }', files);
    const { page, me } = await enter(server, "yard", NAME);
    await page.keyboard.down("KeyD");
    await expect.poll(() => page.evaluate(() => window.ranWith)).toBe(1);
    await expect.poll(me).toMatchObject({ x: 32, vx: 0, vy: 4 });
  });

  test("under --watch, the page joins the new rules by itself after a save", async () => {
    const server = await host("{}", {}, ["--watch", "--port", String(await freePort())]);
    const page = await open(`${server.url}/?name=Ada`);
    await page.locator(".clock", { hasText: "Sandbox" }).waitFor();
    server.rewrite('{ name: "changed" }');
    await page.locator(".clock", { hasText: "Changed" }).waitFor();
    await page.getByRole("rowheader", { name: "Ada" }).waitFor();
  });
});

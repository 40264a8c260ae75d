import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, afterEach, beforeAll, expect, test } from "vitest";
import { scratch } from "./support/cli.ts";
import { FIREFOX, launchFirefox } from "./support/firefox.ts";
import { countIn, isCyan, pixelsIn } from "./support/pages.ts";
import { describeWith } from "./support/programs.ts";

const FIELD = { version: 1, x: -400, y: -250, width: 800, height: 500, edgeX: "wrap", edgeY: "wrap" };

describeWith(FIREFOX, "the page in Firefox", () => {
  const folder = scratch();
  let firefox;
  let staged;
  let builtIn;
  beforeAll(async () => {
    const map = join(folder.path, "field.json");
    writeFileSync(map, JSON.stringify(FIELD));
    firefox = await launchFirefox();
    [staged, builtIn] = await Promise.all([
      firefox.call("serve", ["--mode", "e2e/fixtures/staged-mode.js", "--map", map, "--bots", "0"]),
      firefox.call("serve", ["--bots", "2", "--match-seconds", "3"]),
    ]);
  }, 120_000);
  afterEach(async () => expect(await firefox.call("takeErrors")).toEqual([]));
  afterAll(async () => {
    await firefox?.close();
    folder.remove();
  });

  const drawn = () => firefox.evaluate(() => window.wrapworld.drawn());
  const textOf = (selector) => firefox.evaluate((wanted) => document.querySelector(wanted)?.textContent, selector);

  test("it has no network but loopback", async () => {
    expect(await firefox.call("interfaces")).toEqual(["lo"]);
  });

  test("a player on a corner shows in all four corners, flies by the keys, and keeps its seat through a reload", async () => {
    await firefox.call("goto", `${staged}/?name=Ada -400,-250&camera=map&debug=1`);
    const places = async () => (await drawn()).map(({ x, y }) => `${x},${y}`).sort();
    await expect.poll(places).toEqual(["-400,-250", "-400,250", "400,-250", "400,250"]);
    await firefox.evaluate(() => {
      for (const part of document.querySelectorAll(".game > :not(.world)")) part.style.display = "none";
    });
    // The map has the screen's shape and takes 88% of it. Each square lies inside the map, at a corner.
    const squares = [25, 361].flatMap((y) => [39, 587].map((x) => ({ x, y, width: 14, height: 14 })));
    const lit = async () => {
      const pixel = pixelsIn(Buffer.from(await firefox.call("screenshot"), "base64"));
      return squares.map((area) => countIn(pixel, area, isCyan) > 5);
    };
    await firefox.evaluate(() => document.querySelector(".menu [type=checkbox]").click());
    await expect.poll(lit).toEqual([true, true, true, true]);

    const [{ id }] = await drawn();
    await firefox.call("key", "down", "s");
    await expect.poll(async () => (await drawn()).length).toBe(2);
    await firefox.call("key", "up", "s");
    await firefox.call("reload");
    await expect.poll(async () => (await drawn())[0]?.id).toBe(id);
  });

  test("rocks is joined from the lobby, played to its end, and replayed", async () => {
    await firefox.call("goto", `${builtIn}/?debug=1`);
    await firefox.call("click", "[type=radio][value=rocks]");
    await firefox.call("click", ".play > .primary");
    await expect.poll(() => textOf(".finished:not([hidden]) > h2")).toMatch(/\w/);
    const result = await textOf(".finished > h2");

    await firefox.call("goto", `${builtIn}/?debug=1`);
    await firefox.call("click", "[aria-label='Recent matches'] li:last-child button");
    await expect.poll(async () => new Set((await drawn()).map(({ id }) => id)).size).toBe(3);
    await expect.poll(() => textOf(".replay .finished:not([hidden]) > h2")).toBe(result);
  }, 90_000);
});

import { afterAll, beforeAll, expect, test } from "vitest";
import { builtInMapNames } from "../mapfiles/load.ts";
import { serve } from "./support/cli.ts";
import { playerNamed, press, roomOf } from "./support/pages.ts";
import { describeWith } from "./support/programs.ts";
import { TORUS, useSandbox } from "./support/sandbox.ts";

/** Runs in the page. Every feature that the game can do without is made to throw. */
function forbidOptionalFeatures() {
  const forbid = (owner, name) =>
    Object.defineProperty(owner, name, {
      get() {
        throw new DOMException(`${name} is forbidden`, "SecurityError");
      },
    });
  for (const name of ["localStorage", "sessionStorage", "AudioContext", "matchMedia"]) forbid(window, name);
  for (const name of ["getGamepads", "clipboard", "userActivation"]) forbid(navigator, name);
  for (const name of ["pushState", "replaceState"]) forbid(history, name);
  forbid(performance, "getEntriesByType");
  forbid(document, "execCommand");
  forbid(Element.prototype, "animate");
  forbid(AbortSignal, "timeout");
}

/** Runs in the page. An audio context opens, and then every note fails. */
function breakNotes() {
  window.StereoPannerNode = undefined;
}

describeWith(["chromium"], "the page on other screens", () => {
  const { open, join, host } = useSandbox({ field: { ...TORUS, width: 1600, height: 1000 } });
  let server;
  let armed;
  beforeAll(async () => {
    const weapon = "{ speed: 20, radius: 4, range: 400, reloadTicks: 4 }";
    [server, armed] = await Promise.all([serve(["--bots", "3"]), host(`{ weapon: ${weapon} }`)]);
  });
  afterAll(() => server.stop());

  test("the lobby has a picture of each map, and quick play takes the chosen mode and remembers it", async () => {
    const page = await open(server.url);
    const pictures = page.getByRole("radiogroup", { name: "Map" }).locator("img");
    await pictures.last().scrollIntoViewIfNeeded();
    const loaded = () =>
      pictures.evaluateAll((all) =>
        all
          .filter((one) => one.naturalWidth > 0)
          .map((one) => new URL(one.src).searchParams.get("map"))
          .sort(),
      );
    await expect.poll(loaded).toEqual(builtInMapNames().toSorted());

    await page.getByRole("radio", { name: "Football" }).check();
    await page.getByText("Knock the ball").waitFor();
    await press(page, "Quick play");
    const watcher = await join(server.url, { roomId: await roomOf(page), spectate: true });
    expect(watcher.scene.rules.name).toBe("football");
    await page.goto(server.url);
    await page.getByRole("radio", { name: "Football", checked: true }).waitFor();
  });

  test("on a phone, either way up, territory shows each score once and its panels leave the game nine tenths", async () => {
    const page = await open(`${server.url}/?name=Ada&mode=territory`, { hasTouch: true, isMobile: true });
    await page.locator('.game[data-phase="playing"] .teams small:not(:empty)').first().waitFor({ state: "attached" });
    for (const viewport of [
      { width: 360, height: 640 },
      { width: 640, height: 360 },
    ]) {
      await page.setViewportSize(viewport);
      const panels = page
        .locator(".toolbar > *, .clock, .status li, .game > .scores, .minimap, .vitals > *")
        .filter({ visible: true });
      // Scores are measured at their widest, and not as the match happens to stand.
      const boxes = await panels.evaluateAll((all) => {
        for (const score of document.querySelectorAll(".teams b")) score.textContent = "888";
        return all.map((panel) => panel.getBoundingClientRect().toJSON());
      });
      const covered = boxes.reduce((sum, { width, height }) => sum + width * height, 0);
      const overlap = (a, b) => a !== b && a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
      expect(covered / (viewport.width * viewport.height)).toBeLessThan(0.1);
      expect(boxes.filter((box) => boxes.some((other) => overlap(box, other)))).toEqual([]);
      // The clock, and one figure for each team.
      expect(await page.locator(".status").innerText()).toMatch(/^\d+:\d+\s+\d+\s+\d+\s*$/);
    }
    await press(page, "Menu");
    await expect.poll(() => page.getByLabel("All scores").getByRole("row").count()).toBe(4);
  });

  /** Plays in `frame` until the server has seen its player move and fire. */
  async function expectToPlay(page, frame, watcher) {
    await frame.locator(".world").click();
    await page.keyboard.down("KeyL");
    await page.keyboard.down("KeyD");
    const isOwn = ({ shooter }) => shooter === playerNamed(watcher, "Ada")?.id;
    await expect.poll(() => playerNamed(watcher, "Ada")?.vx).toBeGreaterThan(0);
    await expect.poll(() => watcher.frame(performance.now()).shots.some(isOwn)).toBe(true);
    await page.keyboard.press("Escape");
    await frame.getByRole("dialog").getByRole("button", { name: "Copy link" }).click();
    await frame.getByRole("button", { name: /Copied|Copy it by hand/ }).waitFor();
  }
  const newRoom = async () => {
    const watcher = await join(armed.url, { private: true, spectate: true });
    return { watcher, address: `${armed.url}/?room=${watcher.roomId}&name=Ada` };
  };

  test("it plays in a frame whose parent forbids the gamepad", async () => {
    const { watcher, address } = await newRoom();
    const parent = {
      contentType: "text/html",
      headers: { "Permissions-Policy": "gamepad=(), autoplay=(), clipboard-write=()" },
      body: `<iframe width="600" height="370" src="${address}"></iframe>`,
    };
    const prepare = (page) => page.route("**/parent", (route) => route.fulfill(parent));
    const page = await open(`${armed.url}/parent`, { prepare });
    await expectToPlay(page, page.frameLocator("iframe"), watcher);
    await expect(page.frames()[1].evaluate(() => navigator.getGamepads())).rejects.toThrow(/permissions policy/i);
  });

  test.each([
    ["every optional feature throws", forbidOptionalFeatures],
    ["sound opens and then fails", breakNotes],
  ])("it plays where %s", async (_, sabotage) => {
    const { watcher, address } = await newRoom();
    const page = await open(address, { prepare: (page) => page.addInitScript(sabotage) });
    await expectToPlay(page, page, watcher);
  });
});

import { join } from "node:path";
import { build } from "vite";
import { afterAll, beforeAll, expect, test } from "vitest";
import { builtInMapNames, loadMap } from "../mapfiles/load.ts";
import { arena, roam, territory } from "../shared/index.ts";
import { recordMatch } from "../shared/replay/testing/record-match.ts";
import { hashWorld } from "../shared/sim/hash.ts";
import { launchBrowser } from "./support/browser.ts";
import { ROOT } from "./support/cli.ts";
import { describeWith } from "./support/programs.ts";

describeWith(["chromium"], "the simulation in Chromium", () => {
  let browser;
  let page;

  beforeAll(async () => {
    const lib = { entry: join(ROOT, "e2e/support/simulate.ts"), formats: ["iife"], name: "simulation" };
    const [{ output }] = await build({ configFile: false, logLevel: "warn", build: { write: false, lib } });
    browser = await launchBrowser();
    page = await browser.newPage();
    await page.addScriptTag({ content: output[0].code });
  });
  afterAll(() => browser.close());

  // roam never ends and is not recorded, so its rules are given an end here.
  const modes = [{ ...roam, endless: false }, arena, territory];

  test.each(builtInMapNames())("reaches Node's state hash on every tick of recorded inputs, on %s", async (name) => {
    for (const mode of modes) {
      const { bytes, world } = recordMatch({ mode, map: loadMap(name), seed: 11, seconds: 20, eventful: true });
      const verdict = await page.evaluate((file) => simulation.simulate(new Uint8Array(file)), [...bytes]);
      expect(verdict, mode.name).toEqual({ differsAt: null, tick: world.tick, hash: hashWorld(world) });
    }
  });
});

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "vite";
import { afterAll, beforeAll, expect, test } from "vitest";
import { builtInMapNames, loadMap } from "../mapfiles/load.ts";
import { loadMovement } from "../shared/index.ts";
import { recordMatch } from "../shared/replay/testing/record-match.ts";
import { hashWorld } from "../shared/sim/hash.ts";
import { launchBrowser } from "./support/browser.ts";
import { ROOT, run, scratch } from "./support/cli.ts";
import { FIREFOX, launchFirefox } from "./support/firefox.ts";
import { describeWith, pathOf } from "./support/programs.ts";
import { BUILT_IN, EXAMPLES } from "./support/simulate.ts";

const SECONDS = 12;
/** The shell has only the language. Modes name their files by URL, which it cannot import, and a replay is UTF-8. */
const JSC_PRELUDE = `
  globalThis.URL = class {};
  const importUrl = (url) => import(decodeURI(url.replace("file://", "")));
  globalThis.TextDecoder = class {
    decode(bytes = []) { return decodeURIComponent(escape(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""))); }
  };`;

/** A browser may not import a file, so it gets a custom movement's source. */
function forBrowser({ base64, module }) {
  return { base64, module: module && `data:text/javascript;base64,${readFileSync(new URL(module), "base64")}` };
}

/** Each loads the bundle, and then gives the verdicts on a list of matches. */
const ENGINES = {
  Chromium: {
    programs: ["chromium"],
    async start(bundle) {
      const browser = await launchBrowser();
      const page = await browser.newPage();
      await page.addScriptTag({ content: bundle });
      const simulate = (matches) =>
        page.evaluate((all) => Promise.all(all.map(simulation.simulate)), matches.map(forBrowser));
      return { simulate, close: () => browser.close() };
    },
  },
  Firefox: {
    programs: FIREFOX,
    async start(bundle) {
      const firefox = await launchFirefox();
      await firefox.evaluate(
        (text) => void document.head.append(Object.assign(document.createElement("script"), { text })),
        bundle,
      );
      const simulate = (matches) =>
        firefox.evaluate((all) => Promise.all(all.map(simulation.simulate)), matches.map(forBrowser));
      return { simulate, close: firefox.close };
    },
  },
  "JavaScriptCore, which is Safari's engine": {
    programs: ["jsc"],
    start(bundle) {
      const folder = scratch();
      const file = join(folder.path, "simulate.js");
      const script = bundle.replaceAll(/\bimport\(/g, "importUrl(");
      async function simulate(matches) {
        const verdicts = `Promise.all(${JSON.stringify(matches)}.map(simulation.simulate))`;
        writeFileSync(
          file,
          `${JSC_PRELUDE}${script};${verdicts}.catch(String).then((all) => print(JSON.stringify(all)))`,
        );
        const { code, stdout } = await run([file], { command: [pathOf("jsc")] });
        return code === 0 ? JSON.parse(stdout) : stdout;
      }
      return { simulate, close: folder.remove };
    },
  },
};

let bundle;
beforeAll(async () => {
  const [{ output }] = await build({
    configFile: false,
    logLevel: "error",
    resolve: { alias: { "wrapworld/shared": join(ROOT, "shared/index.ts") } },
    define: { "import.meta.url": '"file:///examples/"' },
    build: {
      write: false,
      lib: { entry: join(ROOT, "e2e/support/simulate.ts"), formats: ["iife"], name: "simulation" },
    },
  });
  bundle = output[0].code;
});

const recordings = new Map();

/** Matches of a mode as Node plays them, once for all the engines. Most examples bring their own map. */
async function recordingsOf(mode) {
  await loadMovement(mode);
  const record = (map) => {
    const { bytes, world } = recordMatch({ mode, map: loadMap(map), seed: 11, seconds: SECONDS, eventful: true });
    const match = { base64: bytes.toString("base64"), module: mode.movement?.module?.toString() };
    return { match, verdict: { differsAt: null, tick: world.tick, hash: hashWorld(world) } };
  };
  if (!recordings.has(mode)) recordings.set(mode, (BUILT_IN.includes(mode) ? builtInMapNames() : ["hive"]).map(record));
  return recordings.get(mode);
}

for (const [name, { programs, start }] of Object.entries(ENGINES)) {
  describeWith(programs, `the simulation in ${name}`, () => {
    let engine;
    beforeAll(async () => {
      engine = await start(bundle);
    }, 120_000);
    afterAll(() => engine?.close());

    test.each([...BUILT_IN, ...EXAMPLES])("reaches Node's state hash on every tick of $name", async (mode) => {
      const recorded = await recordingsOf(mode);
      expect(await engine.simulate(recorded.map(({ match }) => match))).toEqual(recorded.map(({ verdict }) => verdict));
    });
  });
}

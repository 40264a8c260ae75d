import { mkdirSync, writeFileSync } from "node:fs";
import { join as joinPath } from "node:path";
import { afterAll } from "vitest";
import { scratch, serve } from "./cli.ts";
import { playerNamed, roomOf, usePages } from "./pages.ts";

const MODE = new URL("../fixtures/sandbox-mode.js", import.meta.url);
export const TORUS = { version: 1, edgeX: "wrap", edgeY: "wrap" };

/** Gives a suite a browser, and servers of the sandbox mode on `maps`, which last until the suite ends. */
export function useSandbox(maps) {
  const { open, join } = usePages();
  const stops = [];
  afterAll(() => Promise.all(stops.map((stop) => stop())));

  /** `rules` is the source of an object that overrides the mode's. `files` are written beside it. */
  async function host(rules = "{}", files = {}, flags = []) {
    const folder = scratch();
    const [mode, mapFolder] = ["mode.mjs", "maps"].map((name) => joinPath(folder.path, name));
    mkdirSync(mapFolder);
    for (const [name, map] of Object.entries(maps))
      writeFileSync(joinPath(mapFolder, `${name}.json`), JSON.stringify(map));
    for (const [name, content] of Object.entries(files)) writeFileSync(joinPath(folder.path, name), content);
    const rewrite = (source) =>
      writeFileSync(mode, `import { sandbox } from "${MODE}";\nexport default sandbox(${source});`);
    rewrite(rules);
    const server = await serve(["--mode", mode, "--map", mapFolder, "--bots", "0", ...flags]);
    stops.push(() => server.stop().then(folder.remove));
    return { url: server.url, rewrite };
  }

  /** Opens the page as the player `name` in a new room. `hand` arranges its world, and knows what the server says. */
  async function enter({ url }, map, name, { query = "", ...options } = {}) {
    const hand = await join(url, { map, private: true, name: "Hand" });
    const address = `${url}/?room=${hand.roomId}&name=${name}&debug=1&${query}`;
    const page = await open(address, { reducedMotion: "reduce", ...options });
    await roomOf(page);
    return { page, hand, me: () => playerNamed(hand, name) };
  }

  return { open, join, host, enter };
}

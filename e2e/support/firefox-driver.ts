// Runs inside the network namespace that firefox.ts makes, with Firefox and any server that it is to reach.
import { networkInterfaces } from "node:os";
import puppeteer from "puppeteer-core";
import { serve } from "./cli.ts";
import { pathOf } from "./programs.ts";

const browser = await puppeteer.launch({
  browser: "firefox",
  executablePath: pathOf("firefox"),
  // Without a display Firefox has no WebGL.
  headless: false,
  extraPrefsFirefox: { "webgl.force-enabled": true },
  defaultViewport: { width: 640, height: 400 },
  timeout: 60_000,
});
const page = await browser.newPage();
const servers = [];
const errors = [];
page.on("pageerror", (error) => errors.push(String(error)));

const COMMANDS = {
  interfaces: () => Object.keys(networkInterfaces()),
  async serve(args) {
    servers.push(await serve(args));
    return servers.at(-1).url;
  },
  goto: async (url) => void (await page.goto(url)),
  reload: async () => void (await page.reload()),
  evaluate: (source) => page.evaluate(source),
  key: (action, key) => page.keyboard[action](key),
  click: (selector) => page.locator(selector).click(),
  screenshot: () => page.screenshot({ encoding: "base64" }),
  takeErrors: () => errors.splice(0),
};

process.on("message", async ({ id, command, args }) => {
  try {
    process.send({ id, result: await COMMANDS[command](...args) });
  } catch (error) {
    process.send({ id, error: error.stack });
  }
});
process.on("disconnect", async () => {
  await Promise.allSettled([browser.close(), ...servers.map((server) => server.stop("SIGKILL"))]);
  process.exit();
});
process.send({ id: 0 });

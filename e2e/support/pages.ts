import { PNG } from "pngjs";
import { afterAll, afterEach, beforeAll, expect } from "vitest";
import { connect } from "../../client/index.ts";
import { launchBrowser } from "./browser.ts";

/** Small, since every pixel is drawn in software. */
export const SCREEN = { width: 640, height: 400 };
/** CSS pixels to a unit in the follow camera, on a screen this small. */
export const FOLLOW_SCALE = 0.68;

/**
 * Gives a suite one browser. After each test its pages and sessions are closed, and the test fails if a page threw
 * or asked another site for anything.
 */
export function usePages() {
  let browser;
  let closers = [];
  let faults = [];
  beforeAll(async () => {
    browser = await launchBrowser();
  });
  afterAll(() => browser.close());
  afterEach(async () => {
    const found = faults;
    await Promise.all(closers.map((close) => close()));
    [closers, faults] = [[], []];
    expect(found).toEqual([]);
  });

  /** `prepare` is given the page before it loads. The other options are those of a browser context. */
  async function open(url, { prepare = async (_page) => {}, ...options } = {}) {
    const context = await browser.newContext({ viewport: SCREEN, ...options });
    closers.push(() => context.close());
    context.on("weberror", (event) => faults.push(event.error().stack));
    context.on("request", (request) => {
      if (new URL(request.url()).origin !== new URL(url).origin) faults.push(`asked for ${request.url()}`);
    });
    const page = await context.newPage();
    await prepare(page);
    await page.goto(url);
    return page;
  }

  /** A client in this process, which knows what the server says. */
  async function join(url, options) {
    const session = await connect(url, options);
    closers.push(() => session.leave());
    return session;
  }

  return { open, join };
}

/**
 * The player sprites of the page's last frame. It must have been opened with `debug=1`. Poll it, as you would the pixels:
 * the picture trails the state and the text of the page by the interpolation delay, which grows on a busy machine.
 */
export const drawn = (page) => page.evaluate(() => window.wrapworld.drawn());

/**
 * Begins to watch for a text that is shown only for a while. The page itself keeps note, so `seen` resolves however late
 * a busy machine gets round to asking.
 */
export async function watchFor(page, text, selector = "body") {
  const sighting = await page.evaluateHandle(
    ([text, selector]) => {
      const sighting = { seen: false };
      const look = () => {
        sighting.seen ||= document.querySelector(`${selector}:not([hidden])`)?.textContent.includes(text);
      };
      new MutationObserver(look).observe(document.body, { subtree: true, childList: true });
      return sighting;
    },
    [text, selector],
  );
  return { seen: () => expect.poll(() => sighting.evaluate(({ seen }) => seen), { message: text }).toBe(true) };
}

export const press = (page, name) => page.getByRole("button", { name, exact: true }).click();

/** The room that the page has joined, once it has. */
export async function roomOf(page) {
  await page.waitForSelector(".game[data-phase]");
  return new URL(page.url()).searchParams.get("room");
}

/** A player as the server has it now, or undefined. */
export function playerNamed({ state, scene }, name) {
  const [id, record] = [...(state.players ?? [])].find(([, player]) => player.name === name) ?? [];
  if (!record) return undefined;
  const ticks = state.tick - record.since;
  const place = scene.map.space.confine({ x: record.x + record.vx * ticks, y: record.y + record.vy * ticks });
  return { ...record.toJSON(), id, ...place };
}

/** A screenshot of the world with no HUD over it, as a function from a pixel to its [red, green, blue]. */
export async function pixelsOf(page) {
  const style = ".game > :not(.world) { display: none !important }";
  return pixelsIn(await page.screenshot({ style }));
}

export function pixelsIn(png) {
  const { data, width } = PNG.sync.read(png);
  return (x, y) => {
    const at = (Math.floor(y) * width + Math.floor(x)) * 4;
    return [data[at], data[at + 1], data[at + 2]];
  };
}

export const placesOf = async (page) => (await drawn(page)).map(({ x, y }) => `${x},${y}`).sort();

/** The player's own ship is the only cyan thing on the page. */
export const isCyan = ([red, green, blue]) => green > 150 && blue > 170 && red < green - 50;

export function countIn(pixel, { x, y, width, height }, matches) {
  let count = 0;
  for (let row = y; row < y + height; row++)
    for (let column = x; column < x + width; column++) count += Number(matches(pixel(column, row)));
  return count;
}

/** Chromium cannot emulate a gamepad, so the page is handed `window.pad`. Pass this as `prepare`. */
export const withGamepad = (page) =>
  page.addInitScript(() => {
    window.pad = { mapping: "standard", timestamp: 1, axes: [0, 0, 0, 0], buttons: [] };
    navigator.getGamepads = () => [null, window.pad];
  });

/** Gives a function that sends a touch event with a finger at each [x, y]. */
export async function fingersOn(page) {
  const devtools = await page.context().newCDPSession(page);
  return (type, ...points) =>
    devtools.send("Input.dispatchTouchEvent", { type, touchPoints: points.map(([x, y], id) => ({ x, y, id })) });
}

// Records docs/corner.gif: bots play `rocks`, and the stock page draws the moment at which one crosses a corner.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import gifenc from "gifenc";
import { PNG } from "pngjs";
import { launchBrowser } from "../e2e/support/browser.ts";
import { ROOT, serve } from "../e2e/support/cli.ts";
import { createMap, rocks, TICK_RATE } from "../shared/index.ts";
import { recordMatch } from "../shared/replay/testing/record-match.ts";

const FILE = join(ROOT, "docs/corner.gif");
const MAP = createMap({ name: "void", width: 880, height: 500, edgeX: "wrap", edgeY: "wrap" });
const SCREEN = { width: 704, height: 400 };
const SEEDS = 60;
const FRAME_MS = 40;
/** The animation runs for this long before the crossing, and for as long after it. */
const HALF_TICKS = 54;
/** The last colour of the palette stands for a pixel that has not changed. */
const UNCHANGED = 127;
const TOLERANCE = 7;

/** The best crossing of a corner in one match: slantwise, and by a ship that scores much and is not wrecked. */
function findCrossing(seed) {
  const history = [];
  const onTick = ({ players }) =>
    history.push(players.map(({ x, y, vx, vy, alive, score }) => ({ x, y, vx, vy, alive, score })));
  const { bytes } = recordMatch({ mode: rocks, map: MAP, seed, seconds: 60, bots: 2, onTick });
  let best = { bytes, tick: 0, merit: 0 };
  for (let tick = 5 * TICK_RATE + HALF_TICKS; tick < history.length - HALF_TICKS; tick++) {
    history[tick].forEach((ship, who) => {
      const slant = Math.min(Math.abs(ship.vx), Math.abs(ship.vy));
      if (slant < 2 || MAP.space.distance(ship, MAP.space) > 10) return;
      const flight = history.slice(tick - HALF_TICKS, tick + HALF_TICKS).map((ships) => ships[who]);
      const merit = flight.every(({ alive }) => alive) ? slant * (flight.at(-1).score - flight[0].score) : 0;
      if (merit > best.merit) best = { bytes, tick, merit };
    });
  }
  return best;
}

/** Runs in the page. Time passes only in `window.step`, so a slow machine records as smoothly as a fast one. */
function holdTime() {
  let nowMs = 0;
  let waiting = [];
  performance.now = () => nowMs;
  window.requestAnimationFrame = (callback) => waiting.push(callback);
  window.step = (ms) => {
    const due = waiting;
    waiting = [];
    nowMs += ms;
    for (const callback of due) callback(nowMs);
    return document.querySelector(".world").toDataURL();
  };
}

async function film(url, browser, { bytes, tick }) {
  const page = await browser.newPage({ viewport: SCREEN });
  await page.addInitScript(holdTime);
  await page.route("**/api/replays/corner", (route) => route.fulfill({ body: bytes }));
  await page.goto(`${url}/?replay=corner&camera=map`);
  const msOf = (ticks) => (ticks * 1000) / TICK_RATE;
  // The first frames are dropped, while trails and flames build up.
  const warmUpFrames = 15;
  await page.getByLabel("Position").evaluate(
    (slider, ms) => {
      slider.value = ms;
      slider.dispatchEvent(new Event("input"));
    },
    msOf(tick - HALF_TICKS) - warmUpFrames * FRAME_MS,
  );
  const frames = [];
  while (frames.length < warmUpFrames + msOf(2 * HALF_TICKS) / FRAME_MS) {
    const address = await page.evaluate((ms) => window.step(ms), FRAME_MS);
    frames.push(new Uint8Array(PNG.sync.read(Buffer.from(address.split(",")[1], "base64")).data));
  }
  return frames.slice(warmUpFrames);
}

/** gifenc sorts colours into coarse bins, which would band the dark ground, so it is shown them brightened. */
const brighten = (rgba) => rgba.map((value) => Math.round(255 * Math.sqrt(value / 255)));
const darken = (color) => color.map((value) => Math.round(value ** 2 / 255));

function encode(frames) {
  const bright = frames.map(brighten);
  const sample = new Uint8Array(Buffer.concat(bright.filter((_, at) => at % 8 === 0)));
  const colors = gifenc.quantize(sample, UNCHANGED);
  const palette = Array.from({ length: UNCHANGED + 1 }, (_, at) => darken(colors[at] ?? [0, 0, 0]));
  const gif = gifenc.GIFEncoder();
  // What each pixel stood for when it was last written. A change too small to see is not written.
  const written = bright[0].slice();
  const options = { delay: FRAME_MS, transparent: true, transparentIndex: UNCHANGED, dispose: 1 };
  gif.writeFrame(gifenc.applyPalette(written, colors), SCREEN.width, SCREEN.height, { ...options, palette });
  for (const frame of bright.slice(1)) {
    const changes = gifenc.applyPalette(frame, colors).map((index, pixel) => {
      const at = pixel * 4;
      if ([at, at + 1, at + 2].every((byte) => Math.abs(frame[byte] - written[byte]) <= TOLERANCE)) return UNCHANGED;
      written.set(frame.subarray(at, at + 4), at);
      return index;
    });
    gif.writeFrame(changes, SCREEN.width, SCREEN.height, options);
  }
  gif.finish();
  return gif.bytes();
}

const [crossing] = Array.from({ length: SEEDS }, (_, seed) => findCrossing(seed)).sort((a, b) => b.merit - a.merit);
if (crossing.merit === 0) throw new Error(`no ship crossed a corner in ${SEEDS} matches: raise SEEDS`);
const [server, browser] = await Promise.all([serve(["--bots", "0"]), launchBrowser()]);
try {
  const bytes = encode(await film(server.url, browser, crossing));
  writeFileSync(FILE, bytes);
  console.log(`Wrote ${FILE}, ${Math.round(bytes.length / 1024)} KB.`);
} finally {
  await Promise.all([browser.close(), server.stop()]);
}

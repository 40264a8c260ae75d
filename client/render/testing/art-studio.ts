// Runs in the browser for e2e/tile-art.test.ts: draws a map's art, and nothing else, with the real renderer.
import { autoDetectRenderer, Container } from "pixi.js";
import { unpackMap } from "../../../shared/map/pack.ts";
import { loadTileArt } from "../tile-art/tile-art.ts";

const renderer = await autoDetectRenderer({ preference: "webgl", background: 0x000000 });

async function photograph({ packed, view, unitsPerPixel, timeMs, zoom }) {
  const art = await loadTileArt(new URL(".", location.href), unpackMap(Uint8Array.from(packed)));
  if (!art) return null;
  const stage = new Container({
    children: [art.container],
    x: -view.x * zoom,
    y: -view.y * zoom,
    scale: zoom / unitsPerPixel,
  });
  const viewport = Object.fromEntries(Object.entries(view).map(([key, pixels]) => [key, pixels * unitsPerPixel]));
  renderer.resize(view.width * zoom, view.height * zoom);
  // While the clock stands still no painting is put off to the next frame.
  for (const nowMs of [0, timeMs]) {
    performance.now = () => nowMs;
    art.update(viewport);
    delete performance.now;
    renderer.render(stage);
  }
  const address = renderer.canvas.toDataURL();
  art.destroy();
  return address;
}

window.photograph = photograph;

// Draws the images in fixtures/art. Run it with tsx after changing them. No tile is symmetric, so a wrong flip shows.
import { writeFileSync } from "node:fs";
import { PNG } from "pngjs";

const CLEAR = [0, 0, 0, 0];
const MAGENTA = [255, 0, 255];

function draw(name, width, height, colourAt) {
  const png = new PNG({ width, height });
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) png.data.set([...colourAt(x, y), 255].slice(0, 4), 4 * (y * width + x));
  }
  writeFileSync(new URL(`fixtures/art/${name}.png`, import.meta.url), PNG.sync.write(png));
}

const letterF = (x, y) => x >= 0 && y >= 0 && y < 10 && (x < 2 || (y < 2 && x < 7) || (y >> 1 === 2 && x < 5));
const speckled = (colour, x, y) => ((x * 7 + y * 13 + x * y) % 11 === 0 ? colour.map((value) => value - 18) : colour);

const TILES = [
  (x, y) => speckled([88, 148, 80], x, y),
  (x, y) => (y % 4 === 3 || (x + 4 * (y >> 2)) % 8 === 0 ? [70, 60, 66] : [160, 96, 80]),
  (x, y) => (letterF(x - 3, y - 2) ? [250, 240, 210] : [120, 84, 150]),
  (x, y) => speckled([204, 180, 130], x, y),
  (x, y) => ((x + 2 * y) % 9 < 2 ? [150, 200, 240] : [50, 110, 190]),
  (x, y) => ((x + 2 * y + 4) % 9 < 2 ? [240, 250, 255] : [50, 110, 190]),
  (x, y) => (x < 2 || y < 2 || x > 13 || y > 13 ? MAGENTA : x === y ? [90, 60, 30] : [190, 140, 70]),
  (x, y) => (Math.hypot(x - 5, y - 10) < 3 ? [240, 220, 90] : MAGENTA),
];

// A margin of 1 and a spacing of 2, in a red that must never be seen.
draw("town", 72, 36, (x, y) => {
  const [inX, inY] = [(x + 17) % 18, (y + 17) % 18];
  return inX > 15 || inY > 15 ? [255, 0, 0] : TILES[Math.floor(x / 18) + 4 * Math.floor(y / 18)](inX, inY);
});

draw("tree", 24, 32, (x, y) => {
  if (Math.hypot(x - 11, y - 11) < 11) return x + y < 16 ? [70, 170, 90] : [24, 96, 60];
  return x > 9 && x < 15 && y > 11 ? [100, 66, 40] : CLEAR;
});

draw("cloud", 40, 20, (x, y) => (Math.hypot((x - 17) / 2, y - 10) < 8 ? [255, 255, 255, 140] : CLEAR));

// Each is taller than its cell, so the order of drawing shows.
draw("hexes", 96, 36, (x, y) => {
  const colour = [
    [80, 150, 110],
    [200, 130, 60],
    [90, 110, 200],
  ][x >> 5];
  const [dx, dy] = [Math.abs((x & 31) - 15.5), Math.abs(y - 17.5)];
  // A clear rim, since a canvas smooths the edge of a turned image and Tiled does not.
  if (dx + dy > 26 || dx > 15 || dy > 17) return CLEAR;
  return letterF(((x & 31) - 10) >> 1, (y - 8) >> 1)
    ? [250, 250, 240]
    : y > 29
      ? colour.map((value) => value >> 1)
      : colour;
});

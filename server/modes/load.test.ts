import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { PNG } from "pngjs";
import { afterAll, expect, test } from "vitest";
import { rulesOf } from "../../shared/sim/define-mode.ts";
import { loadModeFiles } from "./files.ts";
import { loadMode } from "./load.ts";

const root = mkdtempSync(join(tmpdir(), "wrapworld-"));
afterAll(() => rmSync(root, { recursive: true }));

function write(path, content) {
  mkdirSync(dirname(join(root, path)), { recursive: true });
  writeFileSync(join(root, path), content);
  return join(root, path);
}

const picture = (width) => PNG.sync.write(new PNG({ width, height: 1 }));
const huge = picture(1);
huge.writeUInt32BE(20_000, 16);
huge.writeUInt32BE(20_000, 20);
write("game/ship.png", picture(1));
write("game/art/ship.png", picture(2));
write("game/art/red flag#1.png", picture(3));
write("game/huge.png", huge);
write("game/script.png", "<svg><script/></svg>");
write("game-private/photo.png", picture(4));
symlinkSync(join(root, "game-private/photo.png"), join(root, "game/link.png"));

let modesWritten = 0;
const modeWith = (fields) => loadMode(write(`game/${++modesWritten}.mjs`, `export default { name: "m", ${fields} };`));
const thing = (image) => `things: { flag: { label: "", color: 0, radius: 1, image: ${image} } }`;

test("images are named by URL or by a path from the mode's file, and clients learn only their file names", async () => {
  const mode = await modeWith(`image: new URL("ship.png", import.meta.url), ${thing('"art/red flag#1.png"')}`);
  expect(rulesOf(mode)).toMatchObject({ image: "ship.png", things: { flag: { image: "red flag#1.png" } } });
  expect(Object.fromEntries(await loadModeFiles([mode]))).toEqual({
    "api/modes/m/images/ship.png": expect.objectContaining({ type: "image/png", bytes: picture(1) }),
    "api/modes/m/images/red%20flag%231.png": expect.objectContaining({ bytes: picture(3) }),
  });
});

test.each([
  ['"../game-private/photo.png"', /photo\.png: it is outside .*game: /],
  ['new URL("../game-private/photo.png", import.meta.url)', /photo\.png: it is outside/],
  ['"link.png"', /link\.png: it is outside/],
  ['"https://example.com/a.png"', /a\.png: give the URL of a file/],
  ['"lost.png"', /lost\.png: there is no file/],
  ['"art"', /art: it is not an ordinary file/],
  ['"script.png"', /script\.png: it is not a PNG, JPEG/],
  ['"huge.png"', /huge\.png: at 20000 by 20000/],
  ['"art/ship.png"', /ship\.png: another of its images has the same file name/],
])("the image %s is refused", async (image, cause) => {
  await expect(modeWith(`image: "ship.png", ${thing(image)}`)).rejects.toThrow(cause);
});

test("a mode that is given as an object needs URLs, and cannot follow a link out of their folder", async () => {
  const withImage = (image) => loadModeFiles([{ name: "m", image }]);
  await expect(withImage("ship.png")).rejects.toThrow(/new URL\(/);
  await expect(withImage(pathToFileURL(join(root, "game/link.png")))).rejects.toThrow(/it is outside/);
});

test("a movement that imports anything is refused, since the page could not load it", async () => {
  write("game/gravity.mjs", "export const G = 1;");
  write("game/importer.mjs", 'import { G } from "./gravity.mjs";\nexport default (body) => { body.vy += G; };');
  const mode = await modeWith('movement: { kind: "custom", module: "importer.mjs" }');
  await expect(loadModeFiles([mode])).rejects.toThrow(/remove import { G } from ".\/gravity.mjs"$/);
});

import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { PICTURES, PICTURES_FOLDER } from "./pictures.ts";

test.each(Object.keys(PICTURES))("docs/pictures/%s shows what the code does today", (file) => {
  const drawn = PICTURES[file]();
  expect(drawn).not.toMatch(/NaN|undefined|Infinity/);
  expect(readFileSync(new URL(file, PICTURES_FOLDER), "utf8") === drawn, "run `npm run pictures`").toBe(true);
});

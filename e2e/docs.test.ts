import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { ROOT, run } from "./support/cli.ts";

// Inside the package, so that a sample can import "wrapworld/..." as a user's program does.
const FOLDER = join(ROOT, ".samples");
const pages = ["README.md", ...readdirSync(join(ROOT, "docs")).map((page) => `docs/${page}`)].filter((page) =>
  page.endsWith(".md"),
);
const read = (page) => readFileSync(join(ROOT, page), "utf8");

afterAll(() => rmSync(FOLDER, { recursive: true, force: true }));

/** Each block marked `js` is a whole program. A line `expression; // => value` asserts that value. */
const samples = pages.flatMap((page) =>
  [...read(page).matchAll(/^```js\n(.*?)^```/gms)].map(([, code], index) => ({ page, number: index + 1, code })),
);

test.each(samples)("sample $number of $page runs and shows the right values", async ({ page, number, code }) => {
  const file = join(FOLDER, `${page.replaceAll("/", "-")}-${number}.js`);
  const checked = code.replace(/^(\s*)(.+?);\s*\/\/ => (.+)$/gm, "$1same($2, $3);");
  const same =
    'import { deepEqual } from "node:assert/strict"; const plain = (v) => (v && typeof v === "object" ? JSON.parse(JSON.stringify(v)) : v); const same = (a, b) => deepEqual(plain(a), plain(b));';
  mkdirSync(FOLDER, { recursive: true });
  writeFileSync(file, `${same} ${checked}`);
  const { code: status, stderr } = await run([file], { command: [process.execPath], cwd: FOLDER });
  expect(status, stderr).toBe(0);
});

test("every link between the pages leads somewhere", () => {
  const broken = pages.flatMap((page) =>
    [...read(page).matchAll(/\]\((?!https?:|#)([^)#]+)/g)]
      .filter(([, target]) => !existsSync(join(ROOT, page, "..", target)))
      .map(([, target]) => `${page}: ${target}`),
  );
  expect(broken).toEqual([]);
});

import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { ROOT, run, tsc } from "./support/cli.ts";

// Inside the package, so that a sample can import "wrapworld/..." as a user's program does.
const FOLDER = join(ROOT, ".samples");
const pages = ["README.md", ...readdirSync(join(ROOT, "docs")).map((page) => `docs/${page}`)].filter((page) =>
  page.endsWith(".md"),
);
const read = (page) => readFileSync(join(ROOT, page), "utf8");

const SAME = [
  'import { deepEqual } from "node:assert/strict";',
  'const plain = (v) => (v && typeof v === "object" ? JSON.parse(JSON.stringify(v)) : v);',
  "const same = (a, b) => deepEqual(plain(a), plain(b));",
].join(" ");

afterAll(() => rmSync(FOLDER, { recursive: true, force: true }));

function samplesIn(language) {
  const block = new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, "gms");
  return pages.flatMap((page) =>
    [...read(page).matchAll(block)].map(([, code], index) => ({ page, number: index + 1, code })),
  );
}

function save({ page, number }, extension, code) {
  const file = join(FOLDER, `${page.replaceAll("/", "-")}-${number}.${extension}`);
  mkdirSync(FOLDER, { recursive: true });
  writeFileSync(file, code);
  return file;
}

/** Each block marked `js` is a whole program. A line `expression; // => value` asserts that value. */
test.each(samplesIn("js"))("sample $number of $page runs and shows the right values", async (sample) => {
  const checked = sample.code.replace(/^(\s*)(.+?);\s*\/\/ => (.+)$/gm, "$1same($2, $3);");
  const file = save(sample, "js", `${SAME} ${checked}`);
  const { code, stderr } = await run([file], { command: [process.execPath], cwd: FOLDER });
  expect(code, stderr).toBe(0);
});

/** Each block marked `ts` is a whole module, which is not run. It may `declare` what the reader supplies. */
test("the TypeScript samples compile strictly against the built package", async () => {
  const files = samplesIn("ts").map((sample) => save(sample, "mts", sample.code));
  expect(files).not.toEqual([]);
  const flags = "--ignoreConfig --noEmit --strict --skipLibCheck --module nodenext --target es2023 --types node";
  expect(await tsc([...flags.split(" "), ...files], FOLDER)).toMatchObject({ code: 0, stdout: "" });
});

const proseOf = (page) => read(page).replace(/^```.*?^```/gms, "");

/** The anchors that GitHub gives to a page's headings. */
const anchorsOf = (page) =>
  [...proseOf(page).matchAll(/^#+ (.+)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, "")
      .replaceAll(" ", "-"),
  );

function leadsSomewhere(page, link) {
  const [path, anchor] = link.split("#");
  const target = path ? join(page, "..", path) : page;
  return existsSync(join(ROOT, target)) && (anchor === undefined || anchorsOf(target).includes(anchor));
}

test("every link between the pages leads to a file, and to a heading where it names one", () => {
  const broken = pages.flatMap((page) =>
    [...proseOf(page).matchAll(/\]\((?!https?:)([^)]+)\)/g)]
      .filter(([, link]) => !leadsSomewhere(page, link))
      .map(([, link]) => `${page}: ${link}`),
  );
  expect(broken).toEqual([]);
});

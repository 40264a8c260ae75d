import { spawnSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { ROOT, scratch } from "../e2e/support/cli.ts";

test.each([
  ["shared/a.ts", 'import { b } from "../server/b.ts";', "import ../server/b.ts"],
  ["shared/a.ts", 'import { readFileSync } from "node:fs";', "import node:fs"],
  ["shared/a.ts", "export const now = Date.now();", "use Date.now"],
  ["shared/sim/a.ts", "export const one = Math.cos(0);", "use Math.cos"],
  ["server/a.ts", 'export * from "../client/b.ts";', "import ../client/b.ts"],
  ["server/a.ts", 'await import("../cli/main.ts");', "import ../cli/main.ts"],
  ["client/ui/a.ts", 'import "../../server/b.ts";', "import ../../server/b.ts"],
  ["client/net/a.ts", "export const body = document.body;", "use document.body"],
])("the import check refuses %s with %s", (file, code, fault) => {
  const tree = scratch();
  onTestFinished(tree.remove);
  mkdirSync(dirname(join(tree.path, file)), { recursive: true });
  writeFileSync(join(tree.path, file), code);
  const { status, stdout } = spawnSync(process.execPath, [join(ROOT, "scripts/check-imports.js"), tree.path], {
    encoding: "utf8",
  });
  expect([status, stdout]).toEqual([1, `${file} may not ${fault}\n`]);
});

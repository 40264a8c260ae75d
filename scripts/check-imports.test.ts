import { spawnSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { ROOT, scratch } from "../e2e/support/cli.ts";

function check(files) {
  const tree = scratch();
  onTestFinished(tree.remove);
  for (const [file, code] of Object.entries(files)) {
    mkdirSync(dirname(join(tree.path, file)), { recursive: true });
    writeFileSync(join(tree.path, file), code);
  }
  const { status, stdout } = spawnSync(process.execPath, [join(ROOT, "scripts/check-imports.js"), tree.path], {
    encoding: "utf8",
  });
  return { status, lines: stdout.trimEnd().split("\n") };
}

test("the import check names each file that breaks a rule, and the rule", () => {
  const cases = [
    ["shared/map/a.ts", 'import { b } from "../../server/b.ts";', "import ../../server/b.ts"],
    ["shared/map/b.ts", 'import { readFileSync } from "node:fs";', "import node:fs"],
    ["shared/map/c.ts", "export const now = Date.now();", "use Date.now"],
    ["shared/sim/a.ts", "export const one = Math.cos(0);", "use Math.cos"],
    ["server/index.ts", 'export * from "../client/b.ts";', "import ../client/b.ts"],
    ["server/host.ts", 'await import("../cli/main.ts");', "import ../cli/main.ts"],
    ["client/ui/a.ts", 'import "../../server/b.ts";', "import ../../server/b.ts"],
    ["client/net/a.ts", "export const body = document.body;", "use document.body"],
    ["shared/map/file/a.ts", 'import type { B } from "../../sim/b.ts";', "import ../../sim/b.ts"],
    ["shared/sim/b.ts", 'import {\n  b,\n  c as d,\n} from "../toolkit.ts";', "import ../toolkit.ts"],
    ["shared/modes/a.ts", 'import { b } from "../sim/b.ts";', "import ../sim/b.ts"],
    ["server/guards/a.ts", 'import { b } from "../room/b.ts";', "import ../room/b.ts"],
    ["server/http/a.ts", 'import { b } from "../create-server.ts";', "import ../create-server.ts"],
    ["server/stray.ts", "", "lie there"],
    ["shared/stray/a.ts", "", "lie there"],
  ];
  const { status, lines } = check(Object.fromEntries(cases));
  expect(status).toBe(1);
  const withoutAdvice = lines.map((line) => line.split(": ")[0]);
  expect(withoutAdvice.sort()).toEqual(cases.map(([file, , fault]) => `${file} may not ${fault}`).sort());
});

test("files may import each other's types in a circle, but not their values", () => {
  const files = {
    "server/room/a.ts": 'import { b } from "./b.ts";\nimport { d } from "../guards/d.ts";\nimport "../settings.ts";',
    "server/room/b.ts": 'export * from "./c.ts";',
    "server/room/c.ts": 'import type { A } from "./a.ts";\nimport { d } from "../guards/d.ts";',
  };
  expect(check(files).status).toBe(0);
  expect(check({ ...files, "server/room/c.ts": 'import { type A, a } from "./a.ts";' })).toEqual({
    status: 1,
    lines: [
      "server/room/a.ts may not import values in a circle: server/room/a.ts -> server/room/b.ts -> server/room/c.ts -> server/room/a.ts",
    ],
  });
});

// Imports point one way, and shared/ stays pure. Tests may import anything.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { join, posix } from "node:path";
import { root } from "./run.js";

const tree = process.argv[2] ?? root;

/** The first rule whose folder holds a file applies to it. */
const RULES = [
  {
    folder: "shared/",
    may: ["shared/"],
    packages: /^(?!@colyseus\/(?!schema)|express|pixi|ws$)/,
    banned:
      /\b(?:Date\.now|new Date|performance\.now|Math\.random|setTimeout|setInterval|process\.\w+|document\.\w+|Buffer\.\w+)\b/,
  },
  { folder: "mapfiles/", may: ["mapfiles/", "shared/"], node: true },
  { folder: "server/", may: ["server/", "mapfiles/", "shared/"], node: true },
  {
    folder: "client/net/",
    may: ["client/net/", "shared/"],
    packages: /^(?!pixi)/,
    banned: /\b(?:window|document)\.\w+/,
  },
  { folder: "client/", may: ["client/", "shared/"] },
  { folder: "loadtest/", may: ["loadtest/", "client/net/", "shared/"], node: true },
  { folder: "cli/", may: ["cli/", "loadtest/", "server/", "mapfiles/", "client/net/", "shared/"], node: true },
];
/** The last bit of these differs between engines, and `step` must not. */
const INEXACT = /\bMath\.(?:a?sinh?|a?cosh?|a?tanh?|atan2|pow|hypot|exp|log\w*|cbrt)\b/;
const EXACT_FOLDERS = /^shared\/(?:sim|navigation|modes|space|grid|sequence|map)\//;

function faultsIn(file) {
  const rule = RULES.find(({ folder }) => file.startsWith(folder));
  const code = readFileSync(join(tree, file), "utf8").replace(/\/\*[\s\S]*?\*\/|(?<=^|\s)\/\/.*/gm, "");
  const faults = [];
  for (const [, target] of code.matchAll(/(?:\bfrom |^import |\bimport\()"([^"]+)"/gm)) {
    const allowed = target.startsWith(".")
      ? rule.may.some((folder) => posix.join(posix.dirname(file), target).startsWith(folder))
      : isBuiltin(target)
        ? rule.node
        : (rule.packages?.test(target) ?? true);
    if (!allowed) faults.push(`${file} may not import ${target}`);
  }
  for (const pattern of [rule.banned, EXACT_FOLDERS.test(file) ? INEXACT : undefined]) {
    const used = pattern?.exec(code);
    if (used) faults.push(`${file} may not use ${used[0]}`);
  }
  return faults;
}

const files = ["shared", "mapfiles", "server", "client", "loadtest", "cli"]
  .filter((folder) => existsSync(join(tree, folder)))
  .flatMap((folder) =>
    readdirSync(join(tree, folder), { recursive: true }).map((file) => `${folder}/${file.replaceAll("\\", "/")}`),
  )
  .filter((file) => file.endsWith(".ts") && !/\.test\.ts$|\/testing\//.test(file));
const faults = files.flatMap(faultsIn);
console.log(faults.join("\n") || `Imports point the right way in ${files.length} files.`);
process.exitCode = faults.length > 0 ? 1 : 0;

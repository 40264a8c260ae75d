// Imports point one way, between the top folders and inside them, and shared/ stays pure. Tests may import anything.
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

/**
 * Inside these, a folder may import those before it and none after it, not even for a type. Of the loose files, the
 * folders may import the `common` ones and never the `entries`, which stand on all of them.
 */
const LAYERS = {
  shared: {
    folders: ["text", "space", "sequence", "grid", "map", "navigation", "sim", "modes", "protocol", "mirror", "replay"],
    common: [],
    entries: ["index.ts", "toolkit.ts"],
  },
  server: {
    folders: [
      "colyseus",
      "interest",
      "guards",
      "results",
      "modes",
      "replays",
      "cluster",
      "room",
      "matchmaking",
      "sockets",
      "http",
      "node",
    ],
    common: ["settings.ts", "host.ts", "metrics.ts"],
    entries: ["index.ts", "create-server.ts"],
  },
};

const COMMENT = /\/\*[\s\S]*?\*\/|(?<=^|\s)\/\/.*/gm;
const IMPORT = /(?:^(?:import|export) (?<typeOnly>type )?[\w\s{},*$]*\bfrom |^import |\bimport\()"(?<target>[^"]+)"/gm;

/** A file's code, and its imports. Those of the project's own files have a `path` from the root. */
function read(file) {
  const code = readFileSync(join(tree, file), "utf8").replace(COMMENT, "");
  const imports = [...code.matchAll(IMPORT)].map(({ groups: { target, typeOnly } }) => ({
    target,
    typeOnly: typeOnly !== undefined,
    path: target.startsWith(".") ? posix.join(posix.dirname(file), target) : undefined,
  }));
  return { file, code, imports };
}

function ruleFaults({ file, code, imports }) {
  const rule = RULES.find(({ folder }) => file.startsWith(folder));
  const isAllowed = ({ target, path }) => {
    if (path) return rule.may.some((folder) => path.startsWith(folder));
    return isBuiltin(target) ? rule.node : (rule.packages?.test(target) ?? true);
  };
  const faults = imports.filter((one) => !isAllowed(one)).map(({ target }) => `${file} may not import ${target}`);
  for (const pattern of [rule.banned, EXACT_FOLDERS.test(file) ? INEXACT : undefined]) {
    const used = pattern?.exec(code);
    if (used) faults.push(`${file} may not use ${used[0]}`);
  }
  return faults;
}

function layerFaults({ file, imports }) {
  const [group, place] = file.split("/");
  if (!LAYERS[group]) return [];
  const { folders, common, entries } = LAYERS[group];
  const loose = [...common, ...entries];
  if (loose.includes(place)) return [];
  if (!folders.includes(place)) {
    return [`${file} may not lie there: ${group}/ holds ${loose.join(", ")} and the folders ${folders.join(", ")}`];
  }
  // The built-in modes get what a user's mode gets.
  const isMode = group === "shared" && place === "modes";
  const usable = isMode ? ["toolkit.ts", place] : [...common, ...folders.slice(0, folders.indexOf(place) + 1)];
  return imports
    .filter(({ path }) => path?.startsWith(`${group}/`) && !usable.includes(path.split("/")[1]))
    .map(({ target }) => `${file} may not import ${target}: ${group}/${place}/ may use ${usable.join(", ")}`);
}

/** Searches depth first. An import of a file that is still on the trail closes a circle. */
function circleFaults(sources) {
  const unvisited = new Map(sources.map(({ file, imports }) => [file, imports]));
  const trail = [];
  const faults = [];
  const visit = (file) => {
    if (trail.includes(file)) {
      const circle = [...trail.slice(trail.indexOf(file)), file];
      faults.push(`${file} may not import values in a circle: ${circle.join(" -> ")}`);
    }
    const imports = unvisited.get(file);
    if (!unvisited.delete(file)) return;
    trail.push(file);
    for (const { path, typeOnly } of imports) if (path && !typeOnly) visit(path);
    trail.pop();
  };
  for (const { file } of sources) visit(file);
  return faults;
}

const files = ["shared", "mapfiles", "server", "client", "loadtest", "cli"]
  .filter((folder) => existsSync(join(tree, folder)))
  .flatMap((folder) =>
    readdirSync(join(tree, folder), { recursive: true }).map((file) => `${folder}/${file.replaceAll("\\", "/")}`),
  )
  .filter((file) => file.endsWith(".ts") && !/\.test\.ts$|\/testing\//.test(file));
const sources = files.sort().map(read);
const faults = [...sources.flatMap(ruleFaults), ...sources.flatMap(layerFaults), ...circleFaults(sources)];
console.log(faults.join("\n") || `Imports point the right way in ${files.length} files.`);
process.exitCode = faults.length > 0 ? 1 : 0;

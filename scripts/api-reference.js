// Writes api-reference/ with TypeDoc, from the declarations that the package ships.
// TypeDoc needs the compiler's JavaScript interface, which ends with TypeScript 6. The project builds with 7, and npm
// cannot keep both in one tree for a peer dependency, so `npm exec` installs the pair in its own cache.
import { join } from "node:path";
import { root, run } from "./run.js";

const TOOLS = ["--package=typedoc@0.28.20", "--package=typescript@6.0.3"];

run("npm", [
  "exec",
  "--yes",
  "--prefer-offline",
  ...TOOLS,
  "--",
  "typedoc",
  "--options",
  "scripts/typedoc/options.json",
]);
console.log(`Open ${join(root, "api-reference/index.html")}`);

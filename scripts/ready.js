// Installs and builds whatever is missing or stale, so that each npm script works alone in a fresh clone.
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { root, run } from "./run.js";

const SOURCES = ["shared", "mapfiles", "server", "client", "loadtest", "cli"];
const changedAt = (path) => statSync(join(root, path), { throwIfNoEntry: false })?.mtimeMs ?? 0;
const readJson = (path) => JSON.parse(readFileSync(join(root, path), "utf8"));

function isInstalled() {
  return Object.entries(readJson("package-lock.json").packages).every(([path, { version, optional, devOptional }]) => {
    if (path === "" || optional || devOptional) return true;
    return existsSync(join(root, path, "package.json")) && readJson(`${path}/package.json`).version === version;
  });
}

function isBuilt() {
  const files = SOURCES.filter(changedAt).flatMap((folder) =>
    readdirSync(join(root, folder), { recursive: true }).map((file) => join(folder, file)),
  );
  const builtAt = changedAt("dist/.built");
  return [...files, "package-lock.json"].every((file) => file.endsWith(".test.ts") || changedAt(file) < builtAt);
}

if (!isInstalled()) {
  console.error("Installing dependencies...");
  run("npm", ["ci", "--include=dev", "--ignore-scripts", "--no-audit", "--no-fund", "--loglevel=error"]);
}
if (!process.argv.includes("--no-build") && !isBuilt()) {
  console.error("Building...");
  run(process.execPath, ["scripts/build.js"]);
}

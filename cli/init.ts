import { spawnSync } from "node:child_process";
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join, resolve } from "node:path";
import type { Command } from "commander";
import { MANIFEST_FILE } from "../mapfiles/package-paths.ts";

const PACKAGE_FOLDER = dirname(MANIFEST_FILE);
const STARTER_FOLDER = join(PACKAGE_FOLDER, "examples", "starter");
const GAME = "--mode mode.ts --map map.json --bots 2";
/** What a folder may hold and still count as empty. */
const HARMLESS = [".git", ".DS_Store"];

interface Manifest {
  files: string[];
  scripts?: object;
  dependencies: Record<string, string>;
  devDependencies: Record<string, string>;
}

const writeJson = (path: string, value: object): void => writeFileSync(path, `${JSON.stringify(value, null, 2)}\n`);

/** Returns what npm printed, or undefined if it failed. It reports its own errors. */
function npm(args: string[], cwd: string): string | undefined {
  // npm is a batch file on Windows, which only a shell can start.
  const shell = process.platform === "win32";
  const { status, stdout } = spawnSync("npm", args, { cwd, shell, stdio: ["ignore", "pipe", "inherit"] });
  return status === 0 ? String(stdout).trim() : undefined;
}

/**
 * Packs the running wrapworld into `folder`, and gives the tarball's name. However this one was installed, the new game
 * then gets the same, and does not depend on a clone or a download staying where it is.
 */
function packInto(folder: string, { scripts: _scripts, ...manifest }: Manifest): string {
  // A copy without scripts, since packing would run `prepare`, which builds from sources that may not be there.
  const copy = mkdtempSync(join(tmpdir(), "wrapworld-"));
  try {
    writeJson(join(copy, "package.json"), manifest);
    for (const path of [...manifest.files, "README.md", "LICENSE"]) {
      const source = join(PACKAGE_FOLDER, path);
      if (existsSync(source)) cpSync(source, join(copy, path), { recursive: true });
    }
    const printed = npm(["pack", "--loglevel=error"], copy);
    const tarball = readdirSync(copy).find((name) => name.endsWith(".tgz"));
    if (printed === undefined || !tarball) throw new Error("npm could not pack wrapworld: check that npm runs here");
    cpSync(join(copy, tarball), join(folder, tarball));
    return tarball;
  } finally {
    rmSync(copy, { recursive: true, force: true });
  }
}

function manifestOf(folder: string, tarball: string, { dependencies, devDependencies }: Manifest): object {
  const name = basename(resolve(folder))
    .toLowerCase()
    .replace(/[^a-z\d]+/g, "-")
    .replace(/^-|-$/g, "");
  return {
    // npm will not install a package into another of the same name.
    name: name === "" || name === "wrapworld" ? "my-game" : name,
    private: true,
    type: "module",
    scripts: {
      dev: `wrapworld serve ${GAME} --watch`,
      start: `wrapworld serve ${GAME}`,
      test: "tsc && tsx --test mode.test.ts",
    },
    dependencies: { wrapworld: `file:vendor/${tarball}`, zod: dependencies.zod },
    devDependencies: {
      "@types/node": devDependencies["@types/node"],
      tsx: dependencies.tsx,
      typescript: devDependencies.typescript,
    },
  };
}

function checkEmpty(folder: string): void {
  const stats = statSync(folder, { throwIfNoEntry: false });
  if (!stats || (stats.isDirectory() && readdirSync(folder).every((name) => HARMLESS.includes(name)))) return;
  throw new Error(`${folder} ${stats.isDirectory() ? "is not empty" : "is a file"}: give a new or an empty folder`);
}

function init(folder: string, { install }: { install: boolean }): void {
  checkEmpty(folder);
  const own: Manifest = JSON.parse(readFileSync(MANIFEST_FILE, "utf8"));
  try {
    mkdirSync(folder, { recursive: true });
  } catch (error) {
    throw new Error(
      `cannot make ${folder} (${(error as NodeJS.ErrnoException).code}): give a folder that you may write`,
    );
  }
  const tarball = packInto(join(folder, "vendor"), own);
  cpSync(STARTER_FOLDER, folder, { recursive: true });
  writeJson(join(folder, "package.json"), manifestOf(folder, tarball, own));
  // npm leaves this file out of a package, so the starter cannot hold it.
  writeFileSync(join(folder, ".gitignore"), "node_modules\nwrapworld-data\n");

  if (install) {
    console.log("Installing...");
    const flags = [
      "--include=dev",
      "--ignore-scripts",
      "--prefer-offline",
      "--no-audit",
      "--no-fund",
      "--loglevel=error",
    ];
    if (npm(["install", ...flags], folder) === undefined) {
      throw new Error(`the game is written, but npm could not install: run npm install in ${folder}`);
    }
  }
  const steps = [
    `cd ${/^[\w./-]+$/.test(folder) ? folder : `"${folder}"`}`,
    ...(install ? [] : ["npm install"]),
    "npm run dev",
  ];
  console.log(`Your game is in ${folder}. To play it:\n\n${steps.map((step) => `  ${step}\n`).join("")}`);
}

export function addInitCommand(program: Command): void {
  program
    .command("init <folder>")
    .description("start a game of your own, in TypeScript")
    .option("--no-install", "only write the files")
    .action(init);
}

// Earlier releases, packed from git history. It imports nothing of Vitest, so that the benchmarks can use it too.
import { execFile, spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { promisify } from "node:util";

/** Every released commit, oldest first. */
export const RELEASES = ["01d4519"];

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
/** A package here finds the project's own dependencies, and `npm ci` clears it when those change. */
const CACHE = join(ROOT, "node_modules/.cache/wrapworld-releases");

export interface Release {
  /** The unpacked package, with its dist/, maps/ and examples/. */
  folder: string;
  /** The script of its `wrapworld` command. */
  cli: string;
  /** The URL to import one of its entry points from. */
  entry(name: "shared" | "server" | "client"): string;
}

const run = (cwd: string, command: string, ...args: string[]) => promisify(execFile)(command, args, { cwd });
const readJson = (...path: string[]) => JSON.parse(readFileSync(join(...path), "utf8"));

/** Why a release cannot be packed here, or undefined if it can. */
export function whyAbsent(commit: string): string | undefined {
  const { error, status } = spawnSync("git", ["cat-file", "-e", `${commit}^{commit}`], { cwd: ROOT });
  if (error) return "git is not installed";
  return status === 0 ? undefined : `commit ${commit} is not in this copy's git history: use a full clone`;
}

/** A file as it was in a release, whether or not it was in the package. */
export function releasedFile(commit: string, path: string): Buffer {
  const { status, stdout, stderr } = spawnSync("git", ["show", `${commit}:${path}`], { cwd: ROOT });
  if (status !== 0) throw new Error(`cannot read ${path} of ${commit}: ${stderr}`);
  return stdout;
}

/** Whether the project has installed the very versions that the checkout in `source` locks. */
function hasSameDependencies(source: string): boolean {
  const locked: Record<string, { version: string }> = readJson(source, "package-lock.json").packages;
  const installed: typeof locked = readJson(ROOT, "package-lock.json").packages;
  return Object.entries(locked).every(([path, { version }]) => path === "" || installed[path]?.version === version);
}

async function pack(commit: string, folder: string): Promise<void> {
  mkdirSync(CACHE, { recursive: true });
  const source = mkdtempSync(join(tmpdir(), "wrapworld-release-"));
  const staging = mkdtempSync(`${folder}-`);
  try {
    await run(ROOT, "git", "archive", "--output", join(source, "source.tar"), commit);
    await run(source, "tar", "-xf", "source.tar");
    const shared = hasSameDependencies(source);
    if (shared) symlinkSync(join(ROOT, "node_modules"), join(source, "node_modules"), "junction");
    else await run(source, "npm", "ci", "--include=dev", "--ignore-scripts", "--prefer-offline", "--no-audit");
    const { name, version } = readJson(source, "package.json");
    await run(source, "npm", "pack", "--silent");
    await run(staging, "tar", "-xzf", join(source, `${name}-${version}.tgz`), "--strip-components=1");
    if (!shared) {
      cpSync(join(source, "node_modules"), join(staging, "node_modules"), { recursive: true, verbatimSymlinks: true });
    }
    renameSync(staging, folder);
  } catch (error) {
    // Another test file may have packed it meanwhile.
    if (!existsSync(folder)) throw error;
  } finally {
    for (const path of [source, staging]) rmSync(path, { recursive: true, force: true });
  }
}

/** What `npm pack` gave at a released commit, ready to run. The first call builds it, which takes a few seconds. */
export async function packedRelease(commit = RELEASES[RELEASES.length - 1]): Promise<Release> {
  const folder = join(CACHE, commit);
  if (!existsSync(folder)) await pack(commit, folder);
  return {
    folder,
    cli: join(folder, "dist/cli/main.js"),
    entry: (name) => pathToFileURL(join(folder, "dist", name, "index.js")).href,
  };
}

import { cpSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll } from "vitest";
import { ROOT, run, scratch } from "./cli.ts";

const folders = [];
afterAll(() => {
  for (const folder of folders) folder.remove();
});

export async function npm(args, cwd) {
  const result = await run([...args, "--no-audit", "--no-fund", "--prefer-offline"], { command: ["npm"], cwd });
  if (result.code !== 0) throw new Error(`npm ${args.join(" ")} failed: ${result.stderr}`);
  return result.stdout;
}

/** A folder that lasts until the test file ends. */
export function workFolder() {
  folders.push(scratch());
  return folders.at(-1).path;
}

/** Makes an empty project, installs `source` into it, and returns its folder. */
export async function install(source) {
  const project = workFolder();
  writeFileSync(join(project, "package.json"), JSON.stringify({ name: "elsewhere", private: true, type: "module" }));
  await npm(["install", source], project);
  return project;
}

/** The folder of a new project that has installed the `npm pack` tarball of the present build. */
export async function installPacked() {
  // Packing in place would run `prepare`, and rebuild dist/ under the other tests.
  const copy = join(workFolder(), "package");
  const { scripts: _scripts, ...manifest } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  mkdirSync(copy);
  writeFileSync(join(copy, "package.json"), JSON.stringify(manifest));
  for (const path of [...manifest.files, "README.md", "LICENSE"]) {
    cpSync(join(ROOT, path), join(copy, path), { recursive: true });
  }
  const tarball = (await npm(["pack", "--silent"], copy)).trim();
  return install(join(copy, tarball));
}

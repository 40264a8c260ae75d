import { spawn } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const CLI = join(ROOT, "dist/cli/main.js");

/** A folder that is removed when `remove` is called. */
export function scratch() {
  const path = mkdtempSync(join(tmpdir(), "wrapworld-"));
  return { path, remove: () => rmSync(path, { recursive: true, force: true }) };
}

/** Starts the built command, or `options.command`. `output` fills as it runs. */
export function start(args, { command = [process.execPath, CLI], env, cwd = ROOT, detached } = {}) {
  const child = spawn(command[0], [...command.slice(1), ...args], { cwd, detached, env: { ...process.env, ...env } });
  const output = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"]) {
    child[stream].setEncoding("utf8").on("data", (text) => {
      output[stream] += text;
    });
  }
  const exited = new Promise((resolve) => child.on("close", (code, signal) => resolve({ code, signal, ...output })));
  return { child, output, exited };
}

/** Runs the built command to its end: `{ code, stdout, stderr }`. */
export const run = (args, options) => start(args, options).exited;

/** Runs the project's TypeScript compiler in `cwd`. */
export const tsc = (args, cwd) =>
  run(args, { command: [process.execPath, join(ROOT, "node_modules/typescript/bin/tsc")], cwd });

/** Starts `wrapworld serve` on a free loopback port with a scratch data folder. Later flags win. */
export async function serve(args = [], options = {}) {
  const data = scratch();
  const server = start(["serve", "--port", "0", "--data-dir", data.path, ...args], options);
  const url = await new Promise((resolve, reject) => {
    server.child.stdout.on("data", () => {
      const found = /http:\/\/\S+(?=\s)/.exec(server.output.stdout);
      if (found) resolve(found[0]);
    });
    server.exited.then(({ stderr }) => reject(new Error(`the server exited: ${stderr}`)));
  });
  async function stop(signal = "SIGINT") {
    server.child.kill(signal);
    const result = await server.exited;
    data.remove();
    return result;
  }
  return { ...server, url, dataDir: data.path, stop };
}

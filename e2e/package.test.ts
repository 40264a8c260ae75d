import { execFileSync } from "node:child_process";
import { appendFileSync, cpSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { Client } from "@colyseus/sdk";
import { beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { ROOT, run, start, tsc } from "./support/cli.ts";
import { install, npm, workFolder } from "./support/packed.ts";

const SLOW = { timeout: 240_000 };
/** The project's files as they are now, committed to a new repository with nothing installed or built. */
const clone = workFolder();

beforeAll(() => {
  const git = (cwd, ...args) => execFileSync("git", args, { cwd, encoding: "utf8" });
  for (const file of git(ROOT, "ls-files", "-z", "--cached", "--others", "--exclude-standard").split("\0")) {
    if (file && existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(clone, file));
  }
  git(clone, "init", "--quiet");
  git(clone, "add", ".");
  git(
    clone,
    "-c",
    "user.name=test",
    "-c",
    "user.email=test@example.com",
    "commit",
    "--quiet",
    "--no-gpg-sign",
    "-m",
    "copy",
  );
});

const addresses = ({ output }) => output.stdout.match(/http:\/\/\S+(?=\s)/g) ?? [];

/** Starts a command as a terminal would, waits for its address, and presses Ctrl-C when the test ends. */
async function launch(command, cwd) {
  const server = start([], { command, cwd, env: { PORT: "0" }, detached: true });
  onTestFinished(async () => {
    if (server.child.exitCode === null) process.kill(-server.child.pid, "SIGINT");
    await server.exited;
  });
  await expect.poll(() => addresses(server).length > 0 || server.child.exitCode !== null, SLOW).toBe(true);
  expect(addresses(server), server.output.stderr).not.toEqual([]);
  return server;
}

async function expectGame(url) {
  const page = await (await fetch(url)).text();
  const script = await fetch(new URL(/<script[^>]* src="([^"]+)"/.exec(page)[1], `${url}/`));
  expect([script.status, script.headers.get("content-type")]).toEqual([200, expect.stringContaining("javascript")]);
  const room = await new Client(url).joinOrCreate("match", { name: "Ada" });
  await expect.poll(() => room.state.scores?.size).toBeGreaterThan(1);
  expect(JSON.parse(room.state.rules).name).toBe("arena");
  await room.leave();
}

describe("a fresh clone", SLOW, () => {
  test("npm start installs, builds and serves arena with bots", async () => {
    await expectGame(addresses(await launch(["npm", "start"], clone))[0]);
  });

  test("npm run dev serves the game, and restarts it when a source changes", async () => {
    const server = await launch(["npm", "run", "dev"], clone);
    await expectGame(addresses(server)[0]);
    appendFileSync(join(clone, "shared/sim/step.ts"), "\n");
    await expect.poll(() => addresses(server).length).toBeGreaterThan(1);
  });
});

const PROGRAM = `
import { connect, type Frame } from "wrapworld/client";
import { createServer } from "wrapworld/server";
import { createMap, defineMode, Space } from "wrapworld/shared";

const map = createMap({ name: "pond", width: 100, height: 100, edgeX: "wrap", edgeY: "wrap" });
const mode = defineMode({ name: "count", endless: true, setup: () => ({ ticks: 0 }), tick: (world) => void world.data.ticks++ });
const server = await createServer({ port: 0, bots: 0, modes: [mode], maps: [map], logLevel: "silent" });
const session = await connect(server.url, { name: "Ada" });
const frame: Frame = session.frame(performance.now());
console.log(frame.self?.name, new Space(session.state.map).confineX(-1));
await session.leave();
await server.close();

export function mistakes() {
  // @ts-expect-error
  createMap({ edgeX: "bounce", edgeY: "wrap" });
  // @ts-expect-error
  createServer({ port: "80" });
  // @ts-expect-error
  session.state.map.width.toUpperCase();
}
`;

describe.each([
  ["npm pack", async () => join(clone, (await npm(["pack", "--silent"], clone)).trim().split("\n").at(-1))],
  ["a git URL", async () => `git+${pathToFileURL(clone)}`],
])("installed elsewhere from %s", SLOW, (_name, source) => {
  let project;
  beforeAll(async () => {
    project = await install(await source());
  }, SLOW.timeout);

  test("npx wrapworld serve serves the game", async () => {
    await expectGame(addresses(await launch(["npx", "--no", "wrapworld", "serve"], project))[0]);
  });

  test("npx wrapworld init gives a new game this same wrapworld", async () => {
    const made = await run(["init", "game", "--no-install"], {
      command: ["npx", "--no", "--", "wrapworld"],
      cwd: project,
    });
    expect(made.code, made.stderr).toBe(0);
    const { dependencies } = JSON.parse(readFileSync(join(project, "game/package.json"), "utf8"));
    execFileSync("tar", ["-xzf", dependencies.wrapworld.replace("file:", "game/")], { cwd: project });
    for (const folder of ["dist", "maps", "examples"]) {
      execFileSync("diff", ["-r", `package/${folder}`, `node_modules/wrapworld/${folder}`], { cwd: project });
    }
  });

  test("a strict TypeScript program compiles against the three entry points, runs and exits", async () => {
    writeFileSync(join(project, "program.ts"), PROGRAM);
    const flags = ["--strict", "--skipLibCheck", "--module", "nodenext", "--target", "es2023", "program.ts"];
    expect(await tsc(flags, project)).toMatchObject({ code: 0, stdout: "" });
    expect(await run(["program.js"], { command: [process.execPath], cwd: project })).toMatchObject({
      code: 0,
      stdout: "Ada 99\n",
    });
  });
});

test("the lock file names no registry", () => {
  expect(readFileSync(join(ROOT, "package-lock.json"), "utf8")).not.toContain('"resolved"');
});

// Follows docs/tutorial.md as a reader would: it runs each command, makes each change and saves each file.
import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { connect } from "wrapworld/client";
import { ROOT, run, start, tsc } from "./support/cli.ts";
import { freePort } from "./support/hosting.ts";
import { workFolder } from "./support/packed.ts";

const SLOW = { timeout: 240_000 };
const SERVERS = /^(npm run dev|npx tsx server\.ts)/;

/** A reader's terminals and editor, in a folder from which `npx wrapworld` is this clone's. */
async function newReader() {
  let cwd = join(workFolder(), "start");
  mkdirSync(join(cwd, "node_modules/.bin"), { recursive: true });
  symlinkSync(join(ROOT, "dist/cli/main.js"), join(cwd, "node_modules/.bin/wrapworld"));
  // npx must never fetch what it does not find here.
  const env = { PORT: `${await freePort()}`, npm_config_yes: "false" };
  const url = `http://127.0.0.1:${env.PORT}`;
  let server;
  const starts = () => server.output.stdout.split(url).length - 1;

  async function pressCtrlC() {
    if (server?.child.exitCode === null) process.kill(-server.child.pid, "SIGINT");
    await server?.exited;
  }
  onTestFinished(pressCtrlC);

  async function type(line) {
    if (line.startsWith("cd ")) {
      cwd = resolve(cwd, line.slice(3));
    } else if (SERVERS.test(line)) {
      await pressCtrlC();
      server = start([], { command: line.split(" "), cwd, env, detached: true });
      await expect.poll(() => server.output.stdout + server.output.stderr, { timeout: 60_000 }).toContain(url);
    } else {
      const { code, stdout, stderr } = await run([], { command: line.split(" "), cwd, env });
      expect(code, `${line}\n${stdout}${stderr}`).toBe(0);
    }
  }

  /** Applies a diff to whichever file it fits. */
  function edit(diff) {
    const side = (other) => diff.replace(new RegExp(`^\\${other}.*\n`, "gm"), "").replace(/^./gm, "");
    const files = ["mode.ts", "map.json"].map((name) => join(cwd, name));
    const file = files.find((path) => readFileSync(path, "utf8").includes(side("+")));
    expect(file, diff).toBeDefined();
    const text = readFileSync(file, "utf8");
    writeFileSync(
      file,
      text.replace(side("+"), () => side("-")),
    );
  }

  async function follow(section) {
    const blocks = [...section.matchAll(/(?:Save this as `(.+)`:\n\n)?^```(\w+)\n([\s\S]*?)^```/gm)];
    let startsBeforeEdits;
    for (const [, file, language, text] of blocks) {
      if (language === "diff") {
        startsBeforeEdits ??= starts();
        edit(text);
        continue;
      }
      if (startsBeforeEdits) await expect.poll(starts, { timeout: 60_000 }).toBeGreaterThan(startsBeforeEdits);
      if (file) writeFileSync(join(cwd, file), text);
      for (const line of language === "sh" ? text.trim().split("\n") : []) {
        await reader.beforeCommand?.(line);
        await type(line);
      }
    }
    if (startsBeforeEdits) await expect.poll(starts, { timeout: 60_000 }).toBeGreaterThan(startsBeforeEdits);
  }

  const reader = { url, follow, edit, folder: () => cwd, errors: () => server.output.stderr };
  return reader;
}

test("the tutorial works from start to end", SLOW, async () => {
  const reader = await newReader();
  const { url } = reader;
  const enter = () => connect(url, { name: "Ada" });
  async function look(read) {
    const session = await enter();
    await session.leave();
    return read(session.scene);
  }
  const text = async (path) => (await fetch(url + path)).text();
  let listener;
  reader.beforeCommand = async (line) => {
    if (line.includes("taunt.ts")) listener = await enter();
  };

  const checks = {
    async Start() {
      expect(await look(({ rules, map }) => [rules.name, map.name])).toEqual(["coins", "map"]);
      expect(JSON.parse(await text("/api/options")).reloads).toBe(true);
      // A mistake is reported, and the server waits for the next save.
      reader.edit("-  isOver: (world) => world.players.some(({ score }) => score >= COINS_TO_WIN),\n+  isOvre() {},\n");
      await expect.poll(reader.errors, { timeout: 60_000 }).toContain('Unrecognized key: "isOvre"');
      await reader.follow(
        "```diff\n-  isOvre() {},\n+  isOver: (world) => world.players.some(({ score }) => score >= COINS_TO_WIN),\n```",
      );
    },
    "Change how players move": async () => expect(await look(({ rules }) => rules.movement.kind)).toBe("thrust"),
    "Add a button": async () => expect(await look(({ rules }) => rules.buttons)).toEqual(["sprint"]),
    "Change the map": async () => expect(await look(({ map }) => map.space.edgeY)).toBe("clamp"),
    async "Hear from players"() {
      await expect.poll(() => listener.state.notice).toBe("Heckler: Too slow!");
      await listener.leave();
    },
    "Your own page": async () => expect(await text("/")).toContain("A page of your own"),
    async "Your own server"() {
      expect([await text("/results"), await look(({ rules }) => rules.name)]).toEqual(["[]", "coins"]);
      expect(await tsc([], reader.folder())).toMatchObject({ code: 0, stdout: "" });
    },
  };
  for (const section of readFileSync(join(ROOT, "docs/tutorial.md"), "utf8").split(/^## /m)) {
    const [title] = section.split("\n");
    await reader.follow(section);
    await checks[title]?.();
    delete checks[title];
  }
  expect(Object.keys(checks)).toEqual([]);
});

test("init refuses a folder that is not empty, and leaves it as it was", async () => {
  const folder = workFolder();
  writeFileSync(join(folder, "mode.ts"), "mine");
  expect(await run(["init", folder])).toMatchObject({ code: 1, stderr: expect.stringMatching(/is not empty: give/) });
  expect([readdirSync(folder), readFileSync(join(folder, "mode.ts"), "utf8")]).toEqual([["mode.ts"], "mine"]);
});

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { connect } from "wrapworld/client";
import { run, scratch, serve } from "./support/cli.ts";

/** `join`, `spawnPoint` and `leave` fail for a player called Trouble; the others as soon as they run. */
const PLAIN_HOOKS = ["prepareMap", "setup", "tick", "hit", "isOver", "result", "bot", "sees"];
const HOOKS = [...PLAIN_HOOKS, "spawnPoint", "join", "leave", "message", "touch"];
const FAULTS = [...HOOKS, "timer", "nan"];

const PROGRAM = `
import { createServer } from "${new URL("../dist/server/index.js", import.meta.url)}";
import { createMap, defineMode } from "${new URL("../dist/shared/index.js", import.meta.url)}";

const fail = (where) => { throw new Error("a fault in " + where); };
const base = { matchSeconds: 0.2, weapon: { speed: 50, radius: 16, range: 500, reloadTicks: 2 }, bot: () => ({ fire: true }) };
const faulty = (name, hooks) => defineMode({ ...base, name, ...hooks });
const onTrouble = (name) => faulty(name, { [name]: (world, player) => (player.name === "Trouble" ? fail(name) : player) });
const server = await createServer({
  port: 0,
  bots: 2,
  dataDir: process.argv.at(-1),
  maps: [createMap({ name: "pond", width: 64, height: 80, edgeX: "wrap", edgeY: "wrap" })],
  modes: [
    defineMode({ name: "sound", endless: true, tick: (world) => world.info.set("Players", world.players.length) }),
    ...${JSON.stringify(PLAIN_HOOKS)}.map((name) => faulty(name, { [name]: () => fail(name) })),
    ...["spawnPoint", "join", "leave"].map(onTrouble),
    faulty("message", { messages: { poke: { "~standard": { validate: (value) => ({ value }) } } }, message: () => fail("message") }),
    faulty("touch", { solid: true, tick: ({ players: [a, b] }) => void Object.assign(a, { x: b.x, y: b.y }), touch: () => fail("touch") }),
    faulty("timer", { setup: (world) => world.timers.start(null, 1, () => fail("timer")) }),
    faulty("nan", { tick: (world) => { world.players[0].score = NaN; } }),
  ],
});
console.log(server.url);
process.once("SIGINT", () => server.close().then(() => process.exit(0)));
`;

const folder = scratch();
const file = (name, text) => {
  writeFileSync(join(folder.path, name), text);
  return join(folder.path, name);
};
let server;
let bystander;

beforeAll(async () => {
  server = await serve([], { command: [process.execPath, file("host.mjs", PROGRAM)] });
  bystander = await connect(server.url, { name: "Bystander" });
});

afterAll(async () => {
  await bystander?.leave();
  await server?.stop();
  folder.remove();
});

test("createServer offers the modes and maps that it is given, the first of each by default", async () => {
  expect(bystander.scene.rules.name).toBe("sound");
  expect(bystander.state.map).toMatchObject({ name: "pond", width: 64, height: 80 });
  await expect.poll(() => bystander.state.info.get("Players")).toBe("3");
  await expect(connect(server.url, { mode: "arena" })).rejects.toThrow(/no such mode/);
});

/** Plays a mode until its room ends, and gives the reason that the player was told. */
async function endOf(mode) {
  try {
    const session = await connect(server.url, { mode, name: mode === "leave" ? "Witness" : "Trouble" });
    if (mode === "message") session.send("poke");
    if (mode === "leave") await (await connect(server.url, { roomId: session.roomId, name: "Trouble" })).leave();
    await expect.poll(() => session.status).toBe("closed");
    return session.closeReason;
  } catch (error) {
    return error.message;
  }
}

test("a fault in any hook ends that room with a logged cause, and no other", async () => {
  const ends = await Promise.all(FAULTS.map(async (fault) => [fault, await endOf(fault)]));
  expect(Object.fromEntries(ends)).toEqual(
    Object.fromEntries(FAULTS.map((fault) => [fault, expect.stringContaining("mode-failed")])),
  );

  const logged = (mode) =>
    server.output.stderr
      .split("\n")
      .slice(0, -1)
      .filter((line) => line.includes(`"mode":"${mode}"`))
      .flatMap((line) => JSON.parse(line).err?.message ?? []);
  for (const hook of [...HOOKS, "timer"]) await expect.poll(() => logged(hook)).toEqual([`a fault in ${hook}`]);
  await expect
    .poll(() => logged("nan"))
    .toEqual([expect.stringMatching(/^mode nan set the score of player .* to NaN/)]);

  const { tick } = bystander.state;
  await expect.poll(() => bystander.state.tick).toBeGreaterThan(tick + 5);
  expect(bystander.status).toBe("connected");
  const rooms = async () => (await (await fetch(`${server.url}/api/rooms`)).json()).map(({ mode }) => mode);
  await expect.poll(rooms).toEqual(["sound"]);
});

test("serve --mode refuses a file with a misspelt hook in one line", async () => {
  const path = file("broken.mjs", 'export default { name: "x", tik() {} };');
  const { code, stderr } = await run(["serve", "--port", "0", "--mode", path]);
  expect(code).not.toBe(0);
  expect(stderr.trim().split("\n")).toEqual([expect.stringMatching(/broken\.mjs.*Unrecognized key: "tik"/)]);
});

import { once } from "node:events";
import { createWriteStream, existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import express from "express";
import { pino } from "pino";
import { expect, onTestFinished, test, vi } from "vitest";
import { scratch } from "../../e2e/support/cli.ts";
import { loadMap } from "../../mapfiles/load.ts";
import { arena, World } from "../../shared/index.ts";
import { Mirror } from "../../shared/mirror/mirror.ts";
import { readReplay } from "../../shared/replay/read.ts";
import { recordMatch } from "../../shared/replay/testing/record-match.ts";
import { ReplayFolder } from "./folder.ts";
import { ReplayStore } from "./store.ts";

const map = loadMap("void");

function setUp(replayMegabytes = 100) {
  const folder = scratch();
  onTestFinished(folder.remove);
  const dataDir = join(folder.path, ".data");
  const logged = [];
  const store = new ReplayStore(
    { dataDir, replayMegabytes },
    pino({}, { write: (line) => logged.push(JSON.parse(line)) }),
  );
  async function play(room = {}) {
    const record = (world, _state, mirror) => begin(world, { mirror, ...room })?.recorder;
    const { world } = recordMatch({ mode: arena, map, seed: 1, seconds: 5, record });
    await store.flush();
    return world;
  }
  function begin(world, room) {
    const now = new Date();
    const named = { id: ReplayFolder.newId("arena", now), startedAt: now.toISOString() };
    const terms = { roomId: "room", private: false, replaces: false, mayPublish: async () => true };
    return store.record(world, { ...named, ...terms, ...room });
  }
  return { dataDir, store, logged, play, begin, files: () => readdirSync(join(dataDir, "replays")).sort() };
}

async function listen(store) {
  const server = express().use(store.routes()).listen(0, "127.0.0.1");
  onTestFinished(() => server.close().closeAllConnections());
  await once(server, "listening");
  return (path) => fetch(`http://127.0.0.1:${server.address().port}/api/replays${path}`);
}

test("a public match is listed and served, and a private one is only stored", async () => {
  const { store, play, files } = setUp();
  const get = await listen(store);
  expect(await (await get("")).json()).toEqual([]);
  await play({ private: true });
  const { result } = await play();
  const listed = await (await get("")).json();
  expect(listed).toMatchObject([{ mode: "arena", map: "void", seconds: 5, result }]);
  expect(files()).toHaveLength(2);
  const served = new Uint8Array(await (await get(`/${listed[0].id}`)).arrayBuffer());
  expect(readReplay(served).outcome.result).toBe(result);
});

test("a request can name nothing but a replay", async () => {
  const { store, play, dataDir, files } = setUp();
  const get = await listen(store);
  await play();
  writeFileSync(join(dataDir, "secret.replay"), "secret");
  for (const id of ["..%2Fsecret", "secret", files()[0].replace(/.\.replay$/, "g"), `1${files()[0].slice(1, -7)}`]) {
    expect((await get(`/${id}`)).status).toBe(404);
  }
});

test("no node serves the replay of a mode with secrets until its match has ended", async () => {
  const { begin, dataDir } = setUp();
  const get = await listen(new ReplayStore({ dataDir, replayMegabytes: 100 }, pino({ level: "silent" })));
  const statuses = [];
  for (const mode of [arena, { ...arena, sees: () => false }]) {
    const world = new World({ map, mode, phase: "countdown" });
    const id = ReplayFolder.newId("arena", new Date());
    const { recorder, stored } = begin(world, { id, mirror: new Mirror(world) });
    await expect.poll(() => existsSync(join(dataDir, "replays", `${id}.replay`))).toBe(true);
    statuses.push((await get(`/${id}`)).status);
    recorder.ended();
    await stored;
    statuses.push((await get(`/${id}`)).status);
  }
  expect(statuses).toEqual([200, 200, 404, 200]);
});

test("a replay is replaced, and listed, only by a node whose room is still its own", async () => {
  const { play, files, dataDir } = setUp();
  const id = ReplayFolder.newId("arena", new Date());
  const file = join(dataDir, "replays", `${id}.replay`);
  mkdirSync(join(dataDir, "replays"), { recursive: true });
  writeFileSync(file, "the first part");
  await play({ id, replaces: true, mayPublish: async () => false });
  expect([files(), readFileSync(file, "utf8")]).toEqual([[`${id}.replay`], "the first part"]);
  expect(existsSync(join(dataDir, "results"))).toBe(false);
  await play({ id, replaces: true });
  expect([files(), readReplay(readFileSync(file)).outcome.finished]).toEqual([[`${id}.replay`], true]);
  expect(readdirSync(join(dataDir, "results"))).toEqual([`${id}.json`]);
});

test("the cap removes the oldest replays with their results, and no other files", async () => {
  const { play, files, dataDir, logged } = setUp(0.1);
  mkdirSync(join(dataDir, "replays"), { recursive: true });
  writeFileSync(join(dataDir, "replays", "my-best.replay"), "kept");
  for (let match = 0; match < 20; match++) await play();
  const made = logged.map(({ replay }) => replay);
  const kept = files().slice(0, -1);
  expect(kept.length).toBeGreaterThan(1);
  expect(kept.length).toBeLessThan(made.length);
  expect(kept).toEqual(made.slice(-kept.length).map((id) => `${id}.replay`));
  expect(readdirSync(join(dataDir, "results")).sort()).toEqual(made.slice(-kept.length).map((id) => `${id}.json`));
  expect(kept.reduce((sum, file) => sum + statSync(join(dataDir, "replays", file)).size, 0)).toBeLessThanOrEqual(
    100_000,
  );
  expect(readFileSync(join(dataDir, "replays", "my-best.replay"), "utf8")).toBe("kept");
});

test.skipIf(!existsSync("/dev/full"))(
  "a full disk costs the recording, not the match or the next recording",
  async () => {
    const { play, logged, files } = setUp();
    vi.spyOn(ReplayFolder.prototype, "create").mockImplementationOnce(() => createWriteStream("/dev/full"));
    expect((await play()).phase).toBe("finished");
    expect(logged).toMatchObject([{ roomId: "room", err: { code: "ENOSPC" } }]);
    await play();
    expect(files()).toHaveLength(1);
  },
);

test("a data folder that cannot be made costs the recording, not the match", async () => {
  const { play, logged, dataDir } = setUp();
  writeFileSync(dataDir, "a file, not a folder");
  expect((await play()).phase).toBe("finished");
  expect(logged).toMatchObject([{ err: { code: "ENOTDIR" } }]);
});

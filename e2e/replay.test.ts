import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { Client } from "@colyseus/sdk";
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { ReplayPlayer } from "../client/net/replay-player.ts";
import { run, scratch, serve } from "./support/cli.ts";

const until = (condition) => vi.waitUntil(condition, { timeout: 20_000 });

describe("a server that is killed during its second match", () => {
  const data = scratch();
  const files = () =>
    readdirSync(join(data.path, "replays"))
      .sort()
      .map((file) => join(data.path, "replays", file));
  let listed;
  let result;
  /** Ada's shots in the first match as she saw them live, by tick. The bots may kill her at any time after the first. */
  const shots = new Map();

  beforeAll(async () => {
    const server = await serve(["--data-dir", data.path, "--match-seconds", "3"]);
    try {
      const room = await new Client(server.url).joinOrCreate("match", { name: "Ada" });
      room.reconnection.enabled = false;
      const input = room.input();
      room.onStateChange(({ tick, phase, players }) => {
        const { shotTick, shotX: x, shotY: y } = players.get(room.sessionId);
        if (shotTick && phase === "playing" && !result) shots.set(shotTick, { player: room.sessionId, x, y });
        Object.assign(input.data, { moveX: Math.sin(tick), moveY: 0.5, aim: tick, fire: true, seenTick: tick - 2.5 });
        input.send();
      });
      await until(() => room.state.phase === "finished");
      result = room.state.result;
      const list = async () => (await fetch(`${server.url}/api/replays`)).json();
      await until(async () => (await list()).length > 0);
      listed = await list();
      room.send("rematch");
      await until(() => room.state.phase === "playing");
      const { size } = statSync(files()[1]);
      await until(() => statSync(files()[1]).size > size);
    } finally {
      await server.stop("SIGKILL");
    }
  });
  afterAll(data.remove);

  function copy(change) {
    const file = join(data.path, "changed.replay");
    writeFileSync(file, change(readFileSync(files()[0])));
    return file;
  }

  test("has listed the first, which verifies and plays", async () => {
    expect(listed[0]).toMatchObject({ mode: "arena", result, seconds: 3 });
    expect(listed[0].scores.map(({ name }) => name)).toContain("Ada");
    const verified = await run(["replay", "verify", files()[0]]);
    expect(verified).toMatchObject({ code: 0, stdout: expect.stringMatching(/180 ticks .* complete\n$/) });
    const player = new ReplayPlayer(readFileSync(files()[0]));
    player.seek(2000);
    const ada = player.frame(0).players.find(({ name }) => name === "Ada");
    const events = Array.from({ length: 220 }, (_, frame) => player.frame(frame * 20).events).flat();
    expect(shots.size).toBeGreaterThan(0);
    expect(events.filter(({ type, player }) => type === "shot" && player === ada.id)).toEqual(
      [...shots.values()].map((shot) => ({ type: "shot", ...shot })),
    );
  });

  test("leaves the second playable up to the cut", async () => {
    expect(await run(["replay", "verify", files()[1]])).toMatchObject({
      code: 0,
      stdout: expect.stringContaining("cut short"),
    });
    const player = new ReplayPlayer(readFileSync(files()[1]));
    expect(player.truncated).toBe(true);
    expect(player.durationMs).toBeGreaterThan(1000);
  });

  test("verify names the tick of a changed input", async () => {
    const lines = gunzipSync(readFileSync(files()[0])).toString().split("\n");
    const at = lines.flatMap((line, index) => (line.startsWith('["step"') ? index : []))[119];
    const [type, hash, inputs] = JSON.parse(lines[at]);
    lines[at] = JSON.stringify([type, hash, [...inputs, 0, 7, 7, 7, 0]]);
    const { code, stderr } = await run(["replay", "verify", copy(() => gzipSync(lines.join("\n")))]);
    expect([code, stderr]).toEqual([
      1,
      expect.stringContaining(`first differs at tick ${JSON.parse(lines[0]).tick + 120},`),
    ]);
  });

  test.each([
    ["a wrong checksum", () => copy((bytes) => bytes.fill(0, bytes.length - 8, bytes.length - 4)), /damaged/],
    ["another kind of file", () => copy(() => "hello"), /not a wrapworld replay/],
    ["a missing file", () => join(data.path, "none"), /no such file/],
    ["a folder", () => data.path, /it is a folder/],
  ])("verify gives one clear line for %s", async (_case, file, cause) => {
    const { code, stderr } = await run(["replay", "verify", file()]);
    expect([code, stderr.trimEnd().split("\n")]).toEqual([1, [expect.stringMatching(cause)]]);
  });
});

test("a match with a custom movement verifies, given its mode's file", async () => {
  const data = scratch();
  onTestFinished(data.remove);
  const mode = ["--mode", "examples/jump.js"];
  const server = await serve(["--data-dir", data.path, "--match-seconds", "2", "--bots", "4", ...mode]);
  try {
    const room = await new Client(server.url).joinOrCreate("match", { name: "Ada" });
    room.reconnection.enabled = false;
    await until(async () => (await (await fetch(`${server.url}/api/replays`)).json()).length > 0);
    await room.leave();
  } finally {
    await server.stop();
  }
  const [file] = readdirSync(join(data.path, "replays")).sort();
  expect(await run(["replay", "verify", join(data.path, "replays", file), ...mode])).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/150 ticks .* complete\n$/),
  });
});

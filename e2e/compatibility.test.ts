// What was written against a release, and what a release wrote, must work with today's code.
import { copyFileSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, test } from "vitest";
import { connect } from "../client/index.ts";
import { ReplayPlayer } from "../client/net/replay-player.ts";
import { ROOT, run, scratch, serve } from "./support/cli.ts";
import { packedRelease, RELEASES, releasedFile, whyAbsent } from "./support/release.ts";

for (const commit of RELEASES) {
  const absent = whyAbsent(commit);
  if (absent) process.stderr.write(`Skipping the compatibility suite: ${absent}\n`);
  describe.skipIf(absent).concurrent(`release ${commit}${absent ? ` (${absent})` : ""}`, () => suiteFor(commit));
}

/** Starts a server until the test ends. */
async function host({ onTestFinished }, args, options) {
  const server = await serve(args, options);
  onTestFinished(() => server.stop("SIGKILL"));
  return server;
}

/** Draws a session's frames until the test ends. Set `controls` to steer; `frame` is the last one drawn. */
function play({ onTestFinished }, session) {
  const player = { session, controls: {}, frame: session.frame(performance.now()), events: [] };
  const timer = setInterval(() => {
    player.frame = session.frame(performance.now(), player.controls);
    player.events.push(...player.frame.events);
  }, 16);
  onTestFinished(() => {
    clearInterval(timer);
    return session.leave();
  });
  return player;
}

const seenBy = (viewer, { session }) => viewer.frame.players.find(({ id }) => id === session.id);

function suiteFor(commit) {
  let release;
  let released;
  let project;

  beforeAll(async () => {
    release = await packedRelease(commit);
    released = { command: [process.execPath, release.cli], client: await import(release.entry("client")) };
    // A user's project that has moved on to today's package, and kept its own files.
    project = scratch();
    mkdirSync(join(project.path, "node_modules"));
    symlinkSync(ROOT, join(project.path, "node_modules/wrapworld"), "junction");
    copyFileSync(join(release.folder, "examples/tag.js"), join(project.path, "tag.mjs"));
    const pond = { version: 1, width: 600, height: 500, edgeX: "wrap", edgeY: "wrap" };
    writeFileSync(join(project.path, "pond.json"), JSON.stringify(pond));
  }, 240_000);
  afterAll(() => project?.remove());

  const inProject = (file) => join(project.path, file);

  test.for(["shared", "server", "client"])("wrapworld/%s still has its exports", async (entry, { expect }) => {
    const kinds = (module) => Object.fromEntries(Object.entries(module).map(([name, value]) => [name, typeof value]));
    expect(kinds(await import(`../${entry}/index.ts`))).toMatchObject(kinds(await import(release.entry(entry))));
  });

  test.for(["serve", "loadtest"])("%s still has its flags", async (command, { expect }) => {
    const flags = async (options) => (await run([command, "--help"], options)).stdout.match(/(?<=^ {2})--[\w-]+/gm);
    const before = await flags(released);
    expect(before.length).toBeGreaterThan(10);
    expect(await flags()).toEqual(expect.arrayContaining(before));
  });

  test("its client and today's share a room, and each sees the other fly across a seam and shoot", async (context) => {
    const { expect } = context;
    const { url } = await host(context, ["--map", inProject("pond.json"), "--bots", "0"]);
    const old = play(context, await released.client.connect(url, { name: "Old" }));
    const current = play(context, await connect(url, { name: "New", roomId: old.session.roomId }));
    const pairs = [
      [old, current],
      [current, old],
    ];
    await expect.poll(() => old.session.state.phase).toBe("playing");

    for (const [flyer] of pairs) flyer.controls = { moveX: 1 };
    const crossings = pairs.map(async ([flyer, viewer]) => {
      await expect.poll(() => seenBy(viewer, flyer)?.x).toBeGreaterThan(400);
      await expect.poll(() => seenBy(viewer, flyer)?.x).toBeLessThan(200);
      flyer.controls = {};
    });
    await Promise.all(crossings);

    for (const [flyer, viewer] of pairs) {
      // At rest, the flyer's prediction and the viewer's interpolation agree.
      const gap = () => flyer.session.scene.map.space.distance(flyer.frame.self, seenBy(viewer, flyer));
      await expect.poll(gap).toBeLessThan(0.01);
      flyer.controls = { fire: true };
      const shot = expect.objectContaining({ type: "shot", player: flyer.session.id });
      await expect.poll(() => viewer.events).toContainEqual(shot);
      flyer.controls = {};
    }
  });

  test("its client reads today's terrain and paint, and takes up its seat again", async (context) => {
    const { expect } = context;
    const { url } = await host(context, ["--map", "hive", "--mode", "territory", "--bots", "3"]);
    const first = await released.client.connect(url, { name: "Old" });
    context.onTestFinished(() => first.leave());
    const { session } = play(context, await released.client.connect(url, { resume: first.reconnectionToken }));
    const { loadMap } = await import("../server/index.ts");
    expect(session.id).toBe(first.id);
    expect([...session.scene.map.terrain.cells]).toEqual([...loadMap("hive").terrain.cells]);
    await expect.poll(() => session.scene.paint.cells.some(Boolean)).toBe(true);
  });

  test("its load tester plays on today's server with no fault", async (context) => {
    const { url } = await host(context, ["--map", inProject("pond.json"), "--mode", "roam", "--bots", "0"]);
    const { stdout } = await run(["loadtest", url, "--players", "6", "--duration", "3", "--json"], released);
    const report = JSON.parse(stdout);
    context.expect(report).toMatchObject({ joined: 6, failed: 0, dropped: 0, teleports: 0 });
    context.expect(report.seamCrossings).toBeGreaterThan(0);
  });

  test("its example mode runs on today's server", async (context) => {
    const { url } = await host(context, ["--mode", inProject("tag.mjs"), "--map", inProject("pond.json")]);
    const player = play(context, await released.client.connect(url, { name: "Old" }));
    await context.expect.poll(() => player.frame.players.some(({ effects }) => effects.includes("it"))).toBe(true);
    await context.expect.poll(() => [...player.session.state.scores.values()].some(({ score }) => score)).toBe(true);
  });

  test("a match that its server records is listed, verified and played by today's code", async (context) => {
    const { expect } = context;
    const data = ["--data-dir", inProject("data")];
    const mode = join(release.folder, "examples/tag.js");
    const recorder = await host(context, [...data, "--mode", mode, "--match-seconds", "2"], released);
    const listOf = async ({ url }) => (await fetch(`${url}/api/replays`)).json();
    play(context, await released.client.connect(recorder.url, { name: "Old" })).controls = { moveX: 1, moveY: 0.5 };
    await expect.poll(() => listOf(recorder)).toHaveLength(1);
    const [listing] = await listOf(recorder);

    expect(await listOf(await host(context, data))).toMatchObject([listing]);
    const file = inProject(`data/replays/${listing.id}.replay`);
    const verified = await run(["replay", "verify", file, "--mode", inProject("tag.mjs")]);
    expect(verified).toMatchObject({ code: 0, stdout: expect.stringMatching(/complete\n$/) });
    const replay = new ReplayPlayer(readFileSync(file));
    replay.seek(replay.durationMs);
    expect(replay.frame(0).players.map(({ name }) => name)).toContain("Old");
    expect(replay.state.result).toBe(listing.result);
  });

  test.for(["arena", "territory"])("its kept replay of %s verifies", async (mode, { expect }) => {
    const file = inProject(`${mode}.replay`);
    writeFileSync(file, releasedFile(commit, `shared/replay/fixtures/v1-${mode}.replay`));
    expect(await run(["replay", "verify", file])).toMatchObject({
      code: 0,
      stdout: expect.stringContaining("match their hashes"),
    });
  });

  test("today's commands read its maps as it did", async ({ expect }) => {
    const { parseMap, formatMap } = await import(release.entry("shared"));
    const files = readdirSync(join(release.folder, "maps")).map((name) => join(release.folder, "maps", name));
    expect(files.length).toBeGreaterThan(0);
    for (const file of files) {
      const { stdout } = await run(["map", "convert", file]);
      expect(stdout, file).toBe(formatMap(parseMap(readFileSync(file, "utf8"))));
    }
    const check = async (options) => JSON.parse((await run(["map", "check", files[0], "--json"], options)).stdout);
    expect(await check()).toMatchObject(await check(released));
  });
}

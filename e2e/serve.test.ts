// Starting and stopping `wrapworld serve`.
import { once } from "node:events";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { networkInterfaces } from "node:os";
import { join } from "node:path";
import { afterAll, describe } from "vitest";
import { BUILT_IN_MODES } from "../shared/modes/built-in.ts";
import { readReplay } from "../shared/replay/read.ts";
import { verifyReplay } from "../shared/replay/verify.ts";
import { ROOT, run, scratch, start } from "./support/cli.ts";
import {
  bareSocket,
  complaints,
  createRoom,
  freePort,
  joinRoom,
  listing,
  post,
  quickPlay,
  ROAM,
  refusal,
  resume,
  statusOf,
  test,
} from "./support/hosting.ts";

const ARENA = ["--map", "void", "--mode", "arena", "--bots", "1"];
const folder = scratch();
afterAll(folder.remove);

function verdicts({ dataDir }) {
  const files = readdirSync(join(dataDir, "replays")).filter((name) => name.endsWith(".replay"));
  return files.map((name) => {
    const replay = readReplay(readFileSync(join(dataDir, "replays", name)));
    if (verifyReplay(replay, BUILT_IN_MODES).differsAt !== null) return "differs";
    return replay.outcome ? (replay.outcome.finished ? "complete" : "abandoned") : "cut short";
  });
}

describe.concurrent("stopping", () => {
  test("SIGTERM turns newcomers away, tells the players, and leaves every match and replay complete", async ({
    expect,
    host,
  }) => {
    const server = await host([...ARENA, "--match-seconds", "2"]);
    const { url } = server;
    const idle = await createRoom(url, { private: true });
    const rooms = await Promise.all(Array.from({ length: 10 }, () => createRoom(url)));
    await expect.poll(() => rooms.every(({ state }) => state.phase !== "waiting")).toBe(true);
    server.child.kill("SIGTERM");

    await expect.poll(() => [idle, ...rooms].every(({ state }) => state.closing)).toBe(true);
    expect([await statusOf(`${url}/readyz`), await statusOf(`${url}/healthz`)]).toEqual([503, 200]);
    expect(await listing(url)).toEqual([]);
    for (const joining of [() => quickPlay(url), () => createRoom(url), () => joinRoom(url, rooms[0])]) {
      expect(await refusal(joining())).toBe("503 server-closing");
    }
    rooms[0] = await resume(url, rooms[0].reconnectionToken);
    for (const room of [idle, ...rooms])
      room.onStateChange(({ phase }) => phase === "finished" && room.send("rematch"));
    idle.send("start");

    expect(await Promise.all([idle, ...rooms].map(({ closed }) => closed))).toEqual(Array(11).fill(4001));
    expect([idle, ...rooms].map(({ state }) => state.phase)).toEqual(["waiting", ...Array(10).fill("finished")]);
    expect((await server.exited).code).toBe(0);
    expect(verdicts(server)).toEqual(Array(10).fill("complete"));
    expect(complaints(server)).toEqual([]);
  });

  test("a match that outlasts the drain shows the time really left, and its replay is closed", async ({
    expect,
    host,
  }) => {
    const server = await host([...ARENA, "--match-seconds", "600", "--drain-seconds", "2"]);
    const room = await quickPlay(server.url);
    await expect.poll(() => room.state.phase).toBe("playing");
    server.child.kill("SIGTERM");
    await expect.poll(() => room.state.closing).toBe(true);
    expect(room.state.phaseEndsTick - room.state.tick).toBeLessThanOrEqual(60);
    expect([await room.closed, (await server.exited).code]).toEqual([4001, 0]);
    expect(verdicts(server)).toEqual(["abandoned"]);
  });

  test("Ctrl-C waits for no match, drain, held seat or deaf socket", async ({ expect, host }) => {
    const server = await host([...ARENA, "--match-seconds", "600", "--drain-seconds", "600"]);
    const room = await quickPlay(server.url);
    await (await quickPlay(server.url)).leave(false);
    (await bareSocket(server.url, "joinOrCreate/match")).pause();
    await post(server.url, "joinOrCreate/match");
    await expect.poll(() => room.state.phase).not.toBe("waiting");
    const startMs = performance.now();
    for (const signal of ["SIGTERM", "SIGINT", "SIGINT"]) server.child.kill(signal);
    expect([await room.closed, (await server.exited).code]).toEqual([4001, 0]);
    // The shortest of those waits is the 15 s for which a seat is held.
    expect(performance.now() - startMs).toBeLessThan(10_000);
    expect(verdicts(server)).toEqual(["abandoned"]);
    expect(complaints(server)).toEqual([]);
  });

  test("a program can close its server, start another, and then end by itself", async ({ expect }) => {
    const program = `
      import { Client } from "@colyseus/sdk";
      import { createServer } from "wrapworld/server";
      const options = { port: 0, maps: ["void"], replayMegabytes: 0, logLevel: "warn" };
      for (const maxPlayers of [3, 4]) {
        const server = await createServer({ ...options, maxPlayers });
        options.port = Number(new URL(server.url).port);
        await createServer(options).catch(({ message }) => console.log(message));
        const room = await new Client(server.url).joinOrCreate("match");
        await new Promise((resolve) => room.onStateChange.once(resolve));
        const closed = new Promise((resolve) => room.onLeave(resolve));
        await Promise.all([server.close(), server.close()]);
        console.log(room.state.maxPlayers, await closed);
      }`;
    const { code, stdout, stderr } = await run(["--input-type=module", "-e", program], { command: [process.execPath] });
    expect({ code, stderr }).toEqual({ code: 0, stderr: "" });
    expect(stdout).toMatch(/^(this process already runs a server.*\n)3 4001\n\1\s*4 4001\n$/);
  });
});

describe.concurrent("starting", () => {
  test.for([
    [["--bots", "many"], {}, /--bots.*whole number/],
    [["--colour"], {}, /unknown option '--colour'/],
    [["--map", "atlantis"], {}, /atlantis.*void/],
    [["--mode", "chess"], {}, /chess.*roam/],
    [["--page", "shared"], {}, /--page.*index\.html/],
    [["--public-address", "https://example.com"], {}, /--public-address.*without http/],
    [["--host", "192.0.2.1"], {}, /cannot listen on 192\.0\.2\.1.*--host/],
    [["--patch-rate", "20"], {}, /--patch-rate.*15, 30, auto/],
    [["--result-url", "ftp://127.0.0.1"], {}, /--result-url.*http:/],
    [["--result-url", "http://127.0.0.1:9"], {}, /--result-secret.*signed/],
    [[], { WRAPWORLD_MAX_PLAYERS: "0" }, /WRAPWORLD_MAX_PLAYERS.*from 1 to/],
    [[], { WRAPWORLD_PORT: "", PORT: "http" }, /'PORT'.*from 0 to 65535/],
    [[], { WRAPWORLD_SECRET: "hunter2" }, /^(?!.*hunter2).*WRAPWORLD_SECRET.*32 characters/],
  ])("%j with %j gets one line", async ([flags, env, cause], { expect }) => {
    const { code, stdout, stderr } = await run(["serve", ...flags], { env: { WRAPWORLD_PORT: "0", ...env } });
    expect({ code, stdout }).toEqual({ code: 1, stdout: "" });
    expect(stderr).toMatch(/^wrapworld: .*\n$/);
    expect(stderr).toMatch(cause);
  });

  test("a taken port gets one line", async ({ expect, onTestFinished }) => {
    const holder = createServer().listen(0, "127.0.0.1");
    onTestFinished(() => void holder.close());
    await once(holder, "listening");
    const port = `${holder.address().port}`;
    expect(await run(["serve", "--port", port])).toMatchObject({
      code: 1,
      stderr: `wrapworld: port ${port} is taken: stop what uses it, or choose another with --port\n`,
    });
  });

  test("every flag is also a variable, and is in the hosting page", async ({ expect }) => {
    const flagsIn = ({ stdout }) => [...stdout.matchAll(/^ {2}--([\w-]+) </gm)].map(([, flag]) => flag);
    const flags = flagsIn(await run(["serve", "--help"]));
    const variables = flags.map((flag) => `WRAPWORLD_${flag.toUpperCase().replaceAll("-", "_")}`);
    const choices = {
      WRAPWORLD_EDGES: "wrap",
      WRAPWORLD_LOG_LEVEL: "info",
      WRAPWORLD_PATCH_RATE: "30",
      WRAPWORLD_FAILOVER: "off",
    };
    // The help names the variable that a flag is being read from.
    const { stdout } = await run(["serve", "--help"], {
      env: Object.fromEntries(variables.map((name) => [name, choices[name] ?? "100"])),
    });
    const page = readFileSync(join(ROOT, "docs/hosting.md"), "utf8");
    expect(flags).toContain("max-players");
    expect(variables.filter((name) => !new RegExp(`env:\\s+${name}\\)`).test(stdout))).toEqual([]);
    expect(flags.filter((flag) => !page.includes(`| \`--${flag}`))).toEqual([]);
  });

  test("a flag beats its variable, PORT works, and 0.0.0.0 prints addresses to use", async ({
    expect,
    onTestFinished,
  }) => {
    const port = await freePort();
    const env = { PORT: `${port}`, WRAPWORLD_HOST: "0.0.0.0", WRAPWORLD_MAX_PLAYERS: "7", WRAPWORLD_BOTS: "4" };
    const server = start(["serve", ...ROAM], { env });
    onTestFinished(() => void server.child.kill("SIGKILL"));
    await once(server.child.stdout, "data");
    await expect.poll(() => server.output.stdout).toContain("\n");
    const own = Object.values(networkInterfaces())
      .flat()
      .filter(({ family, internal }) => family === "IPv4" && !internal);
    const urls = ["127.0.0.1", ...own.map(({ address }) => address)].map((address) => `http://${address}:${port}`);
    expect(server.output.stdout.match(/http\S+/g)).toEqual(urls);
    expect((await quickPlay(urls[0])).state).toMatchObject({ maxPlayers: 7, playerCount: 1 });
  });

  test("too few seats and a bad data folder get warnings, and one player can still fly", async ({ expect, host }) => {
    const server = await host([...ARENA, "--max-players", "1", "--data-dir", "package.json"]);
    await expect
      .poll(() => server.output.stderr)
      .toMatch(/no match of arena can start.*--max-players.*\n.*cannot write.*--data-dir/);
    const room = await quickPlay(server.url);
    const input = room.input();
    input.data.moveX = 1;
    room.onStateChange(() => input.send());
    await expect.poll(() => room.state.players.get(room.sessionId).vx).toBe(8);
    expect(room.state).toMatchObject({ phase: "waiting", playerCount: 1 });
  });

  test("--page serves a host's own page, free of the stock page's policy", async ({ expect, host }) => {
    mkdirSync(join(folder.path, "site"));
    writeFileSync(join(folder.path, "site/index.html"), "<script>mine</script>");
    const response = await fetch((await host([...ROAM, "--page", join(folder.path, "site")])).url);
    expect(await response.text()).toBe("<script>mine</script>");
    expect(response.headers.has("content-security-policy")).toBe(false);
  });
});

import { once } from "node:events";
import { existsSync, readdirSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { SignJWT } from "jose";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { launchBrowser } from "./support/browser.ts";
import { run, scratch, serve, start } from "./support/cli.ts";
import { describeWith } from "./support/programs.ts";
import { tcpProxy } from "./support/tcp-proxy.ts";

const folder = scratch();
const page = join(folder.path, "report.html");
// So small that every bot meets a seam within a second.
const map = join(folder.path, "pocket.json");
const ROAM = ["--mode", "roam", "--map", map, "--bots", "0"];
let server;

beforeAll(async () => {
  writeFileSync(map, JSON.stringify({ version: 1, width: 400, height: 300, edgeX: "wrap", edgeY: "wrap" }));
  server = await serve([...ROAM, "--max-players", "8"]);
});

afterAll(async () => {
  await server.stop();
  folder.remove();
});

/** No test here rests on how fast the machine is, so the tick rate has no threshold unless one is given. */
const flagsOf = (text) => ["--min-tick-rate", "0", ...text.split(" ")];

async function loadtest(url, flags, options) {
  const { code, stdout, stderr } = await run(["loadtest", url, "--json", ...flagsOf(flags)], options);
  expect(stderr).toBe("");
  return { code, report: JSON.parse(stdout) };
}

/** A busy machine may overload the generator, which turns a failure into an open question. */
const brokenCode = ({ generatorSaturated }) => (generatorSaturated ? 3 : 2);

describe("a test of every behaviour over a slow link", () => {
  let result;
  beforeAll(async () => {
    const link = "--delay-ms 120 --jitter-ms 10";
    const cast = "--seed 7 --players 14 --sample 6 --workers 2 --behaviour wander,seams,fight,crowd,churn,human";
    // Two bots churn, and each is on its way back within 8.5 s.
    result = await loadtest(server.url, `${cast} ${link} --duration 12 --html ${page}`);
  });

  test("passes, with bots in whichever rooms the server gives", () => {
    const { code, report } = result;
    expect(report).toMatchObject({ players: 14, rooms: 2, sample: 6, failed: 0, dropped: 0, teleports: 0 });
    expect(report).toMatchObject({ verdict: "passed", interrupted: false, generatorSaturated: expect.any(Boolean) });
    expect(report.joined).toBeGreaterThanOrEqual(16);
    expect(report.seamCrossings).toBeGreaterThan(20);
    expect(code).toBe(0);
  });

  test("measures the added delay, and the bytes that each tick brings", () => {
    const { ticksPerSecond, addedDelayMs, inputsPerClientPerSecond, ackMs, joinMs, bytesPerClientPerSecond } =
      result.report;
    expect(ackMs.p50).toBeGreaterThan(120);
    expect(joinMs.p50).toBeGreaterThan(180);
    // Others are drawn at least a tick behind.
    expect(addedDelayMs.p50).toBeGreaterThan(1000 / 30);
    expect(inputsPerClientPerSecond).toBeLessThan(15);
    // At least every other tick has a patch, with its code and the tick. Up to 8 players turn, each in under 40.
    const bytesPerTick = bytesPerClientPerSecond / ticksPerSecond;
    expect(bytesPerTick).toBeGreaterThan(3 / 2);
    expect(bytesPerTick).toBeLessThan(11 + 8 * 40);
  });

  describeWith(["chromium"], "its HTML report", () => {
    test("draws its charts and figures, and asks for no other file", async () => {
      const browser = await launchBrowser();
      onTestFinished(() => browser.close());
      const tab = await browser.newPage();
      const heard = [];
      tab.on("request", (request) => heard.push(request.url())).on("console", (message) => heard.push(message.text()));
      await tab.goto(pathToFileURL(page).href);
      expect(heard).toEqual([pathToFileURL(page).href]);
      expect(await tab.getByRole("row", { name: /^joined/ }).innerText()).toBe(`joined\t${result.report.joined}`);
      expect(await tab.getByRole("img").count()).toBe(9);
      const line = await tab.getByRole("img", { name: "Patch gaps" }).locator("path").first().boundingBox();
      expect(line.width).toBeGreaterThan(200);
    });
  });
});

test("bots of both forms of input share a room, and take their seats up again after a cut", async () => {
  const relay = await tcpProxy(server.url);
  onTestFinished(() => relay.close());
  const runs = ["stamped", "every-tick"].map((input) =>
    loadtest(relay.url, `--input ${input} --players 3 --sample 1 --behaviour human --duration 4`),
  );
  const rooms = async () => (await fetch(`${server.url}/api/rooms`)).json();
  await expect.poll(rooms).toMatchObject([{ players: 6 }]);
  await sleep(1500);
  relay.cut();
  const [stamped, everyTick] = (await Promise.all(runs)).map(({ report }) => report);
  for (const report of [stamped, everyTick]) {
    expect(report).toMatchObject({ joined: 3, reconnected: 3, dropped: 0, teleports: 0, verdict: "passed" });
    expect(report.reconnectMs.max).toBeGreaterThan(0);
  }
  expect(stamped.inputsPerClientPerSecond).toBeLessThan(0.7 * everyTick.inputsPerClientPerSecond);
});

test("with seam handling off the teleports rise, and break the threshold", async () => {
  const { code, report } = await loadtest(server.url, "--players 4 --behaviour seams --duration 2 --no-seams");
  expect(report.teleports).toBeGreaterThan(5);
  expect(report.breaches).toEqual([{ threshold: "maxTeleports", limit: 0, value: report.teleports }]);
  expect(code).toBe(brokenCode(report));
});

test("an overloaded generator says so, and does not blame the server", async () => {
  const burden = join(folder.path, "burden.cjs");
  const stall = "Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 300)";
  writeFileSync(burden, `if (process.send) process.once("message", () => setInterval(() => ${stall}, 320));`);
  const { code, stdout } = await run(
    ["loadtest", server.url, ...flagsOf("--players 2 --duration 1 --max-gap-ms 150")],
    {
      env: { NODE_OPTIONS: `--require ${burden}` },
    },
  );
  expect(stdout).toMatch(/Inconclusive\.\n {2}p99 of patch gaps.*\n {2}The load generator was itself overloaded/);
  expect(code).toBe(3);
});

test("the search for capacity ends where the server's seats do, and a token is passed on", async () => {
  const secret = "a secret of at least thirty-two characters";
  const small = await serve([...ROAM, "--max-players", "7", "--max-rooms", "1", "--secret", secret]);
  onTestFinished(() => small.stop());
  const refused = await run(["loadtest", small.url, "--players", "2"]);
  expect(refused).toMatchObject({ code: 1, stdout: "" });
  expect(refused.stderr).toMatch(/^wrapworld: no bot could join \S+ token-needed: .*\n$/m);

  const token = await new SignJWT({})
    .setProtectedHeader({ alg: "HS256" })
    .setExpirationTime("5m")
    .sign(Buffer.from(secret));
  const search = "--find-capacity --players 30 --step 3 --duration 1 --max-ack-ms 9000";
  // A busy machine may stall the generator, or the server for a whole step, and then the search rightly ends early.
  const stalled = ({ limitedBy, steps }) => limitedBy === "generator" || steps.some(({ ackMs }) => ackMs === null);
  let result;
  for (let attempt = 0; attempt < 3; attempt++) {
    result = await loadtest(small.url, `${search} --token ${token}`);
    if (!stalled(result.report.capacity)) break;
  }
  const { code, report } = result;
  expect(report.capacity).toMatchObject({ players: 6, limitedBy: "server" });
  expect(report.capacity.steps.map(({ players, failed }) => [players, failed])).toEqual([
    [3, 0],
    [6, 0],
    [9, 2],
  ]);
  expect(JSON.stringify(report)).not.toContain(token);
  expect(code).toBe(0);
});

describe.concurrent("ending early", () => {
  test("when the server dies, every bot counts as dropped and the test ends", async ({ expect, onTestFinished }) => {
    const doomed = await serve(ROAM);
    onTestFinished(() => doomed.stop());
    const running = start([
      "loadtest",
      doomed.url,
      ...flagsOf("--players 5 --sample 2 --duration 600 --reconnect-seconds 1"),
    ]);
    await expect.poll(() => running.output.stderr).toContain("5/5 in");
    await doomed.stop("SIGKILL");
    const { code, stdout } = await running.exited;
    expect(stdout).toContain("drops: 5 (at most 0)");
    expect([2, 3]).toContain(code);
  });

  test.for(["SIGINT", "SIGTERM"])(
    "with no URL it starts a server, and %s prints the report and leaves nothing behind",
    async (signal, { expect, onTestFinished }) => {
      const temporary = scratch();
      onTestFinished(temporary.remove);
      const env = { TMPDIR: temporary.path, WRAPWORLD_SECRET: "not meant for the local server, and long enough" };
      const running = start(["loadtest", ...flagsOf("--players 4 --duration 600")], { detached: true, env });
      await expect.poll(() => running.output.stderr).toContain("4/4 in");
      process.kill(-running.child.pid, signal);
      const { code, stdout } = await running.exited;
      expect(stdout).toMatch(/joined +4\n.*dropped +0\n.*Interrupted/s);
      expect(code).toBe(130);
      await expect(fetch(/http:\S+/.exec(stdout)[0])).rejects.toThrow();
      expect(readdirSync(temporary.path)).toEqual([]);
    },
  );

  test("a mistake gets one line, and no report", async ({ expect }) => {
    const listener = createServer().listen(0, "127.0.0.1");
    await once(listener, "listening");
    const closed = `http://127.0.0.1:${listener.address().port}`;
    await once(listener.close(), "close");
    const unwritten = join(folder.path, "unwritten.html");
    const mistakes = [
      [[closed, "--json", "--html", unwritten], `cannot reach ${closed} (ECONNREFUSED)`],
      [[server.url, "--behaviour", "dance"], "wander, seams, fight, crowd, churn"],
      [[server.url, "--html", join(folder.path, "no/such.html")], "cannot write"],
      [["--map", "nowhere"], "the local server did not start: no map nowhere"],
    ];
    await Promise.all(
      mistakes.map(async ([args, cause]) => {
        const { code, stdout, stderr } = await run(["loadtest", ...args]);
        expect({ code, stdout }).toEqual({ code: 1, stdout: "" });
        expect(stderr.trimEnd().split("\n")).toEqual([expect.stringContaining(cause)]);
      }),
    );
    expect(existsSync(unwritten)).toBe(false);
  });
});

// Churn on three nodes through random kills, freezes and restarts, and then an audit of all that they left behind.
// SOAK_MINUTES (default 10) scales the faults and the malformed frames too. SOAK_SEED picks the run.
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { json } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { Redis } from "ioredis";
import { JOURNAL_LIFE_MS } from "../server/cluster/journal-store.ts";
import type { MatchResult } from "../server/results/result.ts";
import { BUILT_IN_MODES } from "../shared/modes/built-in.ts";
import { readReplay } from "../shared/replay/read.ts";
import { verifyReplay } from "../shared/replay/verify.ts";
import { Random } from "../shared/sequence/random.ts";
import { type Line, Nodes, startRedis } from "./failover-rig.ts";
import { row } from "./rig/table.ts";
import { churn, flood, type Tally } from "./soak-clients.ts";

const MINUTES = Number(process.env.SOAK_MINUTES ?? 10);
const SEED = Number(process.env.SOAK_SEED ?? 1);
if (!(MINUTES >= 1 && MINUTES <= 600)) throw new Error("SOAK_MINUTES must be from 1 to 600");
const FAULTS_PER_MINUTE = 3;
const MALFORMED_PER_MINUTE = 100_000;
const PLAYERS = 24;
const VANDALS = 8;
const MODES = BUILT_IN_MODES.map(({ name }) => name);
/** The heaps are weighed with no room open, after this share of the run and after all of it. */
const WARM_SHARE = 0.3;

const random = new Random(SEED);
const tally: Tally = { visits: 0, reconnections: 0, lostSeats: [], finished: new Map(), malformedFrames: 0 };
const faults = { kill: 0, freeze: 0, restart: 0 };
const reports: MatchResult[] = [];
const site = createServer(async (request, response) => {
  // A node may be killed in the middle of its post.
  await json(request).then((result) => reports.push(result as MatchResult), response.destroy.bind(response));
  response.end();
}).listen(0, "127.0.0.1");
await once(site, "listening");
const redis = await startRedis();
const store = new Redis(redis.url);
const nodes = new Nodes(redis.url, 6, [
  ...["--bots=2", "--match-seconds=12", `--result-secret=${"s".repeat(32)}`],
  `--result-url=http://127.0.0.1:${(site.address() as AddressInfo).port}`,
]);

/** The first node is only ever frozen, so that one heap lasts the whole run. Clients send it their requests. */
async function injectFault(): Promise<void> {
  const kind = random.pick(["kill", "freeze", "restart"] as const);
  const at = kind === "freeze" ? random.below(3) : 1 + random.below(2);
  const node = nodes.running[at];
  faults[kind]++;
  if (kind === "freeze") {
    node.child.kill("SIGSTOP");
    await sleep(random.between(1000, 8000));
    node.child.kill("SIGCONT");
  } else {
    await node.stop(kind === "kill" ? "SIGKILL" : "SIGTERM");
    await sleep(random.between(0, 2000));
    await nodes.start(at);
  }
}

/** What Redis holds of rooms, once it holds nothing or has had the time to lose it. */
async function leftInRedis(): Promise<string[]> {
  const untilMs = performance.now() + JOURNAL_LIFE_MS;
  for (;;) {
    const keys = (await store.keys("*")).filter((key) => key !== "roomcount" && !key.startsWith("wrapworld:node:"));
    if (keys.length === 0 || performance.now() > untilMs) return keys;
    await sleep(250);
  }
}

async function play(minutes: number): Promise<void> {
  const [{ url }] = nodes.running;
  const startMs = performance.now();
  const untilMs = startMs + minutes * 60_000;
  const count = Math.round(minutes * FAULTS_PER_MINUTE);
  const framesBefore = tally.malformedFrames;
  // A little ahead, since a fault near the end stops the frames too.
  const due = (): number =>
    framesBefore + MALFORMED_PER_MINUTE * Math.min(minutes, (1.25 * (performance.now() - startMs)) / 60_000);
  const clients = [
    ...Array.from({ length: PLAYERS }, () => churn(url, MODES, new Random(random.seed()), untilMs, tally)),
    ...Array.from({ length: VANDALS }, () => flood(url, MODES, new Random(random.seed()), untilMs, tally, due)),
  ];
  for (let fault = 0; fault < count; fault++) {
    const dueMs = startMs + ((fault + random.between(0, 0.8)) / count) * minutes * 60_000;
    await sleep(Math.max(0, dueMs - performance.now()));
    await injectFault();
  }
  await Promise.all(clients);
}

function auditMatches(): void {
  const filesIn = (folder: string): string[] => readdirSync(join(nodes.dataDir, folder));
  const replays = filesIn("replays").map((file) => {
    const replay = readReplay(readFileSync(join(nodes.dataDir, "replays", file)));
    const verifies = file.endsWith(".replay") && verifyReplay(replay, BUILT_IN_MODES).differsAt === null;
    return { id: file.replace(/\.replay$/, ""), seed: replay.header.seed, outcome: replay.outcome, verifies };
  });
  const finished = replays.filter(({ outcome }) => outcome?.finished);
  const results = new Map(reports.map((result) => [result.id, result]));
  const listed = new Set(filesIn("results"));
  const hasItsResult = ({ id, outcome }: (typeof replays)[number]): boolean => {
    const { result, players = [] } = results.get(id) ?? {};
    const scoresAgree = outcome?.scores.every(({ id, score }) =>
      players.some((it) => it.id === id && it.score === score),
    );
    return listed.has(`${id}.json`) && result === outcome?.result && scoresAgree === true;
  };
  const resultsOf = (room: string): number => [...results.values()].filter(({ roomId }) => roomId === room).length;
  const none = (label: string, count: number): number => row(label, count, { atMost: 0 });

  row("matches played to their end", finished.length, { atLeast: 1 });
  row("matches that all their players left", replays.length - finished.length);
  row("results that were reported again", reports.length - results.size);
  none("replays that do not verify", replays.filter(({ verifies }) => !verifies).length);
  none("matches with two replays", replays.length - new Set(replays.map(({ seed }) => seed)).size);
  none("finished replays without their result", finished.filter((replay) => !hasItsResult(replay)).length);
  none(
    "results without a finished replay",
    [...results.keys()].filter((id) => !finished.some((it) => it.id === id)).length,
  );
  none("repeats that differ", reports.filter((it) => JSON.stringify(it) !== JSON.stringify(results.get(it.id))).length);
  none(
    "rooms with fewer results than players saw",
    [...tally.finished].filter(([id, seen]) => seen.size > resultsOf(id)).length,
  );
}

try {
  await Promise.all([0, 1, 2].map((at) => nodes.start(at)));
  await play(MINUTES * WARM_SHARE);
  await leftInRedis();
  const warm = await nodes.running[0].weigh();
  await play(MINUTES * (1 - WARM_SHARE));
  const keys = await leftInRedis();
  const [last, ...others] = await Promise.all(nodes.running.map((node) => node.weigh()));

  console.log(
    `${MINUTES} minutes, seed ${SEED}: ${faults.kill} kills, ${faults.freeze} freezes, ${faults.restart} restarts`,
  );
  row("malformed frames answered", tally.malformedFrames, { atLeast: MINUTES * MALFORMED_PER_MINUTE });
  row("visits", tally.visits);
  row("reconnections", tally.reconnections);
  row("rooms resumed", nodes.log.filter(({ msg }) => msg === "room resumed").length, { atLeast: 1 });
  row("seats lost", tally.lostSeats.length, { atMost: 0 });
  auditMatches();
  row("keys left in Redis", keys.length, { atMost: 0 });
  row("heap of the node that was never restarted, MB", last);
  row("as a share of what it was once warm", last / warm, { atMost: 1.1 });
  row("the largest heap of the others, as a share of that", Math.max(...others) / warm, { atMost: 1.1 });
  // Colyseus logs this as an error, and then opens the room on the node that asked.
  const isUnanswered = ({ msg }: Line): boolean => msg.startsWith("ipc_timeout: create room");
  row("requests for a room that a stopped node left unanswered", nodes.log.filter(isUnanswered).length);
  const errors = nodes.log.filter((line) => line.level >= 50 && !isUnanswered(line));
  row("other errors in the logs", errors.length, { atMost: 0 });
  for (const fault of [...errors, ...tally.lostSeats, ...keys].slice(0, 10)) console.log(fault);
} finally {
  await nodes.close();
  store.disconnect();
  redis.stop();
  site.close().closeAllConnections();
}

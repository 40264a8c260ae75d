import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { Webhook } from "standardwebhooks";
import { afterEach, beforeEach, expect, onTestFinished, test, vi } from "vitest";
import { Results } from "./results.ts";

const SECRET = "a secret that is only for this test";
const RESULT = {
  id: "room-1",
  roomId: "room",
  mode: "arena",
  result: "李 wins",
  replayId: null,
  players: [{ id: "a", name: "李", userId: "42", team: 0, score: 3 }],
};

beforeEach(() => void vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] }));
afterEach(() => void vi.useRealTimers());

function resultsFor(receivers) {
  const lines = [];
  const write = (...args) =>
    lines.push([args.at(-1), args[0].err?.message ?? args[0].cause].filter(Boolean).join(": "));
  const log = { child: () => log, warn: write, error: write };
  return { results: new Results(receivers, log), lines };
}

/** A site that answers each post with the next status, or not at all for `null`. */
async function site(statuses) {
  const posts = [];
  const server = createServer(async (request, response) => {
    const body = await text(request);
    const status = statuses[posts.push({ path: request.url, headers: request.headers, body }) - 1];
    if (status) response.writeHead(status, { location: "/elsewhere", connection: "close" }).end();
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => void server.close().closeAllConnections());
  return { posts, webhook: { url: `http://127.0.0.1:${server.address().port}/results`, secret: SECRET } };
}

/** Lets sockets work, in real time, while the simulated clock stands still. */
async function until(condition) {
  const deadlineMs = performance.now() + 20_000;
  while (!condition() && performance.now() < deadlineMs) await new Promise(setImmediate);
  expect(condition()).toBe(true);
}

test("a handler that throws, rejects or hangs is logged, and the report ends", async () => {
  const faults = [
    [() => JSON.parse("") && 0, /^onResult failed: .*JSON/],
    [() => Promise.reject(new Error("db down")), /^onResult failed: db down$/],
    [() => new Promise(() => {}), /^onResult has not finished after 30 s$/],
  ];
  for (const [onResult, line] of faults) {
    const { results, lines } = resultsFor({ onResult });
    await Promise.all([results.report(RESULT), vi.advanceTimersByTimeAsync(60_000)]);
    expect(lines).toEqual([expect.stringMatching(line)]);
  }
});

test("a post is tried again after an error, a redirect and silence, under one id, signed as Standard Webhooks are", async () => {
  const { posts, webhook } = await site([500, 307, null, 204]);
  const { results, lines } = resultsFor({ webhook, onResult: (result) => result.players.pop() });
  const reported = results.report(RESULT);
  for (const [attempt, delayMs] of [0, 1000, 4000, 15_000].entries()) {
    await vi.advanceTimersByTimeAsync(delayMs);
    await until(() => posts.length === attempt + 1);
    if (attempt === 2) await vi.advanceTimersByTimeAsync(10_000);
    if (attempt < 3) await until(() => lines.length === attempt + 1);
  }
  await reported;
  expect(lines.map((line) => line.split(": ")[1])).toEqual([
    "the answer was 500",
    "the answer was 307",
    "no answer within 10 s",
  ]);
  for (const { path, headers, body } of posts) {
    expect([path, headers["webhook-id"]]).toEqual(["/results", "room-1"]);
    expect(new Webhook(SECRET, { format: "raw" }).verify(body, headers)).toEqual(RESULT);
  }
});

test("after five attempts a post is given up", async () => {
  const { posts, webhook } = await site(Array(9).fill(503));
  const { results, lines } = resultsFor({ webhook });
  const reported = results.report(RESULT);
  for (let attempt = 1; attempt <= 5; attempt++) {
    await vi.advanceTimersToNextTimerAsync();
    await until(() => lines.length >= attempt);
  }
  await reported;
  expect([posts.length, lines.at(-1)]).toEqual([5, "gave up posting a result after 5 attempts"]);
});

test("closing waits 5 s for reports, and one that it cuts off never counts as made", async () => {
  const { posts, webhook } = await site([null]);
  const { results, lines } = resultsFor({ webhook, onResult: () => new Promise(() => {}) });
  const reported = vi.fn();
  results.report(RESULT).then(reported);
  await vi.advanceTimersByTimeAsync(0);
  await until(() => posts.length === 1);
  await Promise.all([results.close(), vi.advanceTimersByTimeAsync(5000)]);
  await vi.advanceTimersByTimeAsync(600_000);
  expect(lines).toEqual(["the server closed before these results were taken"]);
  expect([reported.mock.calls.length, posts.length]).toEqual([0, 1]);
});

import { appendFileSync, readdirSync, statSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { pino } from "pino";
import { afterEach, expect, onTestFinished, test, vi } from "vitest";
import { scratch } from "../../e2e/support/cli.ts";
import { DiskJournals } from "./disk-journals.ts";
import { Journal, keepWithinBudget } from "./journal.ts";

const log = pino({ level: "silent" });

afterEach(() => vi.restoreAllMocks());

function setUp() {
  const { path: dataDir, remove } = scratch();
  onTestFinished(remove);
  const store = new DiskJournals(dataDir);
  const journal = new Journal(store, "room", log);
  const room = { score: 0, padding: "" };
  journal.subject = { head: () => JSON.stringify(room), needs: () => ["mode"], isIdle: () => false, lost: vi.fn() };
  const files = () => readdirSync(join(dataDir, "journals")).map((name) => join(dataDir, "journals", name));

  /** What a server finds that starts this many seconds after the last write. */
  async function takeOver(seconds = 4) {
    const then = new Date(Date.now() - seconds * 1000);
    for (const file of files()) utimesSync(file, then, then);
    const next = new DiskJournals(dataDir);
    if ((await next.scan()).orphans.length === 0) return undefined;
    const { lines, stoppedInside, expired } = await next.claim("room");
    const taken = new Journal(next, "room", log, { lines, needs: [] });
    const entries = JSON.parse(`[${taken.chunks.join(",")}]`);
    return { taken, stoppedInside, expired, entries, score: JSON.parse(taken.storedHead).score };
  }
  async function play(...entries) {
    for (const entry of entries) journal.append(JSON.stringify(entry));
    room.score += entries.length;
    await journal.writeSoon();
  }
  return { store, journal, room, files, takeOver, play };
}

test("a journal gives back its entries and its last head, whatever text they hold", async () => {
  const { play, takeOver } = setUp();
  await play(["join", "tab\t, line\n and 名"]);
  await play();
  await play([1], [2]);
  expect(await takeOver()).toMatchObject({ entries: [["join", "tab\t, line\n and 名"], [1], [2]], score: 3 });
});

test("a write that a crash cut short is dropped whole, and the next holder writes on from there", async () => {
  const { play, takeOver, files } = setUp();
  await play([1]);
  appendFileSync(files()[0], '[2],[3]\t{"sco');
  const { taken, entries, score } = await takeOver();
  expect([entries, score]).toEqual([[[1]], 1]);
  taken.append("[4]");
  await taken.writeSoon();
  expect((await takeOver()).entries).toEqual([[1], [4]]);
});

test("a journal is not taken while its lease lasts, and has expired once its players have given up", async () => {
  const { play, takeOver, files } = setUp();
  await play([1]);
  expect([await takeOver(2), files().length]).toEqual([undefined, 1]);
  expect([(await takeOver(4)).expired, (await takeOver(41)).expired]).toEqual([false, true]);
});

test("a holder that has lost its journal is told so, and neither writes nor removes it", async () => {
  const { journal, play, takeOver } = setUp();
  await play([1]);
  await play([]);
  await takeOver();
  // Its lease has run out, as it knows from the clock.
  vi.spyOn(Date, "now").mockReturnValue(Date.now() + 4000);
  await play([2]);
  vi.restoreAllMocks();
  expect([await journal.commit(), journal.subject.lost.mock.calls.length]).toEqual([false, 1]);
  await journal.remove();
  expect((await takeOver()).entries).toEqual([[1], []]);
});

test("a holder that wakes to find no journal takes its room to have ended elsewhere", async () => {
  const { journal, play, takeOver, files } = setUp();
  await play([1]);
  await (await takeOver()).taken.remove();
  const now = performance.now.bind(performance);
  vi.spyOn(performance, "now").mockImplementation(() => now() + 60_000);
  expect(journal.inDoubt).toBe(true);
  await journal.writeSoon();
  expect([journal.isLost, files()]).toEqual([true, []]);
});

test("a stall does not cost a room that was already unprotected", async () => {
  const { store, journal, play } = setUp();
  vi.spyOn(store, "write").mockRejectedValueOnce(new Error("away"));
  await play([1]);
  const now = performance.now.bind(performance);
  vi.spyOn(performance, "now").mockImplementation(() => now() + 60_000);
  expect([journal.inDoubt, await journal.commit(), journal.isProtected]).toEqual([false, true, true]);
});

test("after a write fails, the room is unprotected until the next, which has all that was missed", async () => {
  const { store, journal, play, takeOver } = setUp();
  await play([1]);
  vi.spyOn(store, "write").mockRejectedValueOnce(new Error("away"));
  await play([2]);
  expect(journal.isProtected).toBe(false);
  await play([3]);
  expect(await takeOver()).toMatchObject({ entries: [[1], [2], [3]], score: 3 });
});

test("a head that changes with every write does not make the journal grow", async () => {
  const { room, play, files, takeOver } = setUp();
  room.padding = "x".repeat(20_000);
  await play([1]);
  for (let write = 0; write < 20; write++) {
    room.score++;
    await play();
    expect(statSync(files()[0]).size).toBeLessThan(100_000);
  }
  expect(await takeOver()).toMatchObject({ entries: [[1]], score: 21 });
});

test("entries past 64 MB are dropped, and the next match is protected again", async () => {
  const { journal, play, takeOver } = setUp();
  journal.append("1".repeat(2 ** 26 + 1));
  await journal.writeSoon();
  expect([journal.overflowed, journal.isProtected, journal.chunks]).toEqual([true, false, []]);
  journal.restart();
  await play([1]);
  expect([journal.overflowed, (await takeOver()).entries]).toEqual([false, [[1]]]);
});

test("past a node's budget, its largest journals are dropped and the rest are kept", async () => {
  const rooms = [30, 500, 40, 400].map((size) => ({ ...setUp(), size }));
  for (const { play, size } of rooms) await play("x".repeat(size));
  const journals = rooms.map(({ journal }) => journal);
  keepWithinBudget(journals, 300);
  expect(journals.map(({ overflowed }) => overflowed)).toEqual([false, true, false, true]);
});

test("the next holder learns whether the last one stopped inside the room's code", async () => {
  const { store, journal, play, takeOver } = setUp();
  await play([1]);
  vi.spyOn(store, "markRunning").mockImplementation((roomId, running) => {
    if (running) DiskJournals.prototype.markRunning.call(store, roomId, running);
  });
  journal.runOnTrial(() => {});
  const { taken, stoppedInside } = await takeOver();
  taken.runOnTrial(() => {});
  expect([stoppedInside, (await takeOver()).stoppedInside]).toEqual([true, false]);
});

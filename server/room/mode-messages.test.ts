import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { z } from "zod";
import { sentBySdk } from "../guards/testing/payloads.ts";
import { ModeMessages } from "./mode-messages.ts";

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

const ADA = { id: "ada", spectator: false };

function roomWith(messages) {
  const [delivered, logged] = [[], []];
  const log = { error: ({ err }) => logged.push(err.message) };
  const checker = new ModeMessages({ messages }, log, (...message) => delivered.push(message));
  const send = (type, data, sender = ADA) => checker.receive(sender, type, sentBySdk(data))?.message;
  return { send, delivered, logged };
}

test("a mode is given what its schema makes of a message, as JSON would carry it", () => {
  const { send, delivered } = roomWith({
    say: z.object({ text: z.string().trim(), n: z.number().transform((n) => -n) }),
  });
  expect(send("say", { text: " hi ", n: 0, extra: 1 })).toBeUndefined();
  expect(delivered).toStrictEqual([["ada", "say", { text: "hi", n: 0 }]]);
});

test("any Standard Schema serves, and a message may have no data", () => {
  const validate = (value) => (value ? { issues: [{ message: "no", path: [{ key: "a" }, 0] }] } : { value });
  const { send, delivered } = roomWith({ wave: { "~standard": { version: 1, vendor: "test", validate } } });
  expect([send("wave"), send("wave", 1)]).toEqual([
    undefined,
    'bad-request: The message "wave" is not valid at a.0: no.',
  ]);
  expect(delivered).toEqual([["ada", "wave", undefined]]);
});

test.each(["a", "ж", "語", "🙂"])("a line of 250 times %s fits", (letter) => {
  expect(roomWith({ say: z.any() }).send("say", { text: letter.repeat(250) })).toBeUndefined();
});

test("the limits are 1,024 bytes and 4 levels, whatever the schema allows, and what passes them is refused by name", () => {
  const { send, delivered } = roomWith({ say: z.any(), date: z.number().transform((ms) => new Date(ms)) });
  expect([send("say", "x".repeat(1022)), send("say", [[[[1]]]])]).toEqual([undefined, undefined]);
  expect(send("say", "x".repeat(1023))).toBe('bad-request: The message "say" is over 1024 bytes as JSON.');
  expect(send("say", [[[[[1]]]]])).toMatch(/"say" is nested more than 4 levels/);
  expect(send("say", [Number.NaN])).toMatch(/"say" holds something other than/);
  expect(send("date", 5)).toMatch(/"date" holds something other than .* once the mode's schema has read it/);
  expect(send("say", 1, { id: "bo", spectator: true })).toMatch(/"say" is for players/);
  expect(send("toString", 1)).toBe('bad-request: There is no message "toString". This mode takes say, date.');
  expect(delivered).toHaveLength(2);
});

test("a player may send 20 at once and 10 a second, at no cost to another", () => {
  const { send } = roomWith({ say: z.any() });
  const passed = (sender) => Array.from({ length: 50 }, () => send("say", 1, sender)).filter((it) => !it).length;
  expect(passed(ADA)).toBe(20);
  expect(send("say", 1)).toMatch(/^too-many: The message "say"/);
  expect(passed({ id: "bo", spectator: false })).toBe(20);
  vi.advanceTimersByTime(1000);
  expect(passed(ADA)).toBe(10);
  vi.advanceTimersByTime(60_000);
  expect(passed(ADA)).toBe(20);
});

test("a schema that throws or is async refuses the message, and is logged once", () => {
  const { send, delivered, logged } = roomWith({
    parse: z.string().transform((text) => JSON.parse(text)),
    later: z.string().refine(async () => true),
  });
  for (const type of ["parse", "parse", "later"]) expect(send(type, "{")).toMatch(/could not be checked/);
  expect([delivered.length, logged.length]).toEqual([0, 2]);
});

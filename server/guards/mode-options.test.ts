import { expect, test } from "vitest";
import { z } from "zod";
import { checkOptions } from "./mode-options.ts";

const mode = { name: "m", options: z.strictObject({ role: z.enum(["scout", "tank"]), level: z.int().default(1) }) };
const check = (asked, signed, of = mode) => checkOptions(of, asked, signed, {}).catch(({ message }) => message);

test("a token's options override the client's key by key, before the schema reads them", async () => {
  expect(await check({ role: "scout" })).toEqual({ role: "scout", level: 1 });
  expect(await check({ role: "scout", level: "forged" }, { level: 3 })).toEqual({ role: "scout", level: 3 });
  expect(await check(undefined, { role: "tank" })).toEqual({ role: "tank", level: 1 });
});

test("a player who gives none has none, as has any player of a mode that takes none", async () => {
  expect([await check(), await check(null), await check({ a: 1 }, { b: 2 }, { name: "m" })]).toEqual(Array(3).fill());
});

test.each([
  [{ role: "king" }, undefined, /is not valid at role: /],
  [{ role: "tank" }, { level: "high" }, /is not valid at level: /],
  ["scout", { level: 3 }, /must be an object/],
  [{ role: "x".repeat(2000) }, undefined, /is over 1024 bytes/],
  [{ role: [[[[1]]]] }, undefined, /is nested more than 4 levels/],
  [JSON.parse('{ "__proto__": { "level": 9 } }'), { role: "tank" }, /has a key called __proto__/],
])("bad options %# are refused by name", async (asked, signed, cause) => {
  const answer = await check(asked, signed);
  expect(answer).toMatch(/^bad-request: The option options /);
  expect(answer).toMatch(cause);
});

test("the schema may be async, and one that throws is logged without telling the client why", async () => {
  const logged = [];
  const validate = async (value) => (value === "ada" ? { value } : Promise.reject(new Error("db down")));
  const options = { "~standard": { validate } };
  const ask = (name) => checkOptions({ options }, name, undefined, { error: ({ err }) => logged.push(err.message) });
  expect(await ask("ada")).toBe("ada");
  await expect(ask("bo")).rejects.toThrow(/could not be checked\. The server's log has the cause\.$/);
  expect(logged).toEqual(["db down"]);
});

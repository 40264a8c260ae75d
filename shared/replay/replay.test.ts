import { constants, gunzipSync, gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { builtInMapNames } from "../../mapfiles/load.ts";
import { loadMap } from "../../server/index.ts";
import { arena, territory } from "../index.ts";
import { hashWorld } from "../sim/hash.ts";
import { readReplay } from "./read.ts";
import { recordMatch } from "./testing/record-match.ts";
import { verifyReplay } from "./verify.ts";

const MODES = [arena, territory];
const maps = builtInMapNames().map((name) => loadMap(name));
const verify = (bytes) => verifyReplay(readReplay(bytes), MODES);

/** Rewrites a replay's lines, parsed, the header first. */
function edit(bytes, change) {
  const lines = gunzipSync(bytes)
    .toString()
    .trimEnd()
    .split("\n")
    .map((line) => JSON.parse(line));
  change(lines);
  return gzipSync(lines.map((line) => `${JSON.stringify(line)}\n`).join(""));
}

test("100 seeded bot matches, over every mode and map, replay to the same hashes", () => {
  const endings = new Set();
  for (let seed = 0; seed < 100; seed++) {
    const { bytes, world } = recordMatch({
      mode: MODES[seed % 2],
      map: maps[(seed >> 1) % maps.length],
      seed,
      seconds: 10,
    });
    const verdict = verify(bytes);
    expect(verdict.differsAt, `seed ${seed}`).toBeNull();
    expect([verdict.world.phase, hashWorld(verdict.world)]).toEqual(["finished", hashWorld(world)]);
    endings.add(hashWorld(world));
  }
  expect(endings.size).toBe(100);
});

describe.each(MODES)("a recorded match of $name, with a join, a pause and a leave", (mode) => {
  const { bytes, world } = recordMatch({ mode, map: maps[0], seed: 5, seconds: 12, eventful: true });
  const steps = (entries) => entries.filter((entry) => entry[0] === "step");

  test("plays again to the same end", () => {
    expect(hashWorld(verify(bytes).world)).toBe(hashWorld(world));
    expect(readReplay(bytes).outcome).toMatchObject({ finished: true, result: world.result });
  });

  test.each([
    ["moveX", 1],
    ["moveY", 2],
    ["aim", 3],
    ["fire", 4],
  ])("with one %s changed, differs at that very tick", (_field, place) => {
    let tick;
    const changed = edit(bytes, (lines) => {
      const at = steps(lines).findIndex(([, , inputs], index) => index > 200 && inputs.length > 0);
      const inputs = steps(lines)[at][2];
      inputs[place] = inputs[place] === 0 ? 100 : 0;
      tick = lines[0].tick + at + 1;
    });
    expect(verify(changed).differsAt).toBe(tick);
  });

  test.each([
    ["another result", (lines) => Object.assign(lines.at(-1)[1], { result: "Eve wins" })],
    ["another score", (lines) => lines.at(-1)[1].scores[0].score++],
    ["a player left out of its scores", (lines) => lines.at(-1)[1].scores.pop()],
    ["its last tick left out", (lines) => lines.splice(-2, 1)],
  ])("with %s, differs at its end", (_change, change) => {
    expect(verify(edit(bytes, change)).differsAt).toBeGreaterThanOrEqual(world.tick - 1);
  });

  test("cut anywhere, keeps every whole line before the cut", () => {
    const header = bytes.findIndex((_, at) =>
      gunzipSync(bytes.subarray(0, at + 20), { finishFlush: constants.Z_SYNC_FLUSH }).includes("\n"),
    );
    for (let length = header + 60; length < bytes.length - 400; length += 997) {
      const cut = bytes.subarray(0, length);
      const readable = gunzipSync(cut, { finishFlush: constants.Z_SYNC_FLUSH }).toString().split("\n").slice(1, -1);
      const replay = readReplay(cut);
      // The two inflaters may stop a symbol or two apart.
      expect(replay.entries.length).toBeGreaterThanOrEqual(readable.length - 2);
      expect(replay.outcome).toBeNull();
      expect(verifyReplay(replay, MODES).differsAt).toBeNull();
    }
  });

  test("is refused by name when its format or its rules are of another version", () => {
    expect(() => verify(edit(bytes, ([header]) => void header.version++))).toThrow(/format version 3.*upgrade/);
    expect(() => verify(edit(bytes, ([header]) => Object.assign(header, { rulesVersion: 99 })))).toThrow(
      `version 99 of the mode "${mode.name}"`,
    );
  });
});

test.each([new Uint8Array(), Buffer.from("hello"), gzipSync("{}\n"), gzipSync("[1]\n")])(
  "other bytes are not a replay (%#)",
  (bytes) => {
    expect(() => readReplay(bytes)).toThrow("not a wrapworld replay");
  },
);

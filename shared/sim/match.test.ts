import { expect, test } from "vitest";
import { createMap, defineMode, roam } from "../index.ts";
import { Match } from "./match.ts";

const map = createMap({ width: 800, height: 600, edgeX: "wrap", edgeY: "wrap" });
const duel = defineMode({ name: "duel", minPlayers: 2, matchSeconds: 2 });
const create = (options) =>
  new Match({ map, mode: duel, seed: 1, maxPlayers: 3, bots: 0, automatic: true, ...options });
const seat = (match, ...ids) => {
  for (const id of ids) match.join({ id, name: id });
};

/** The phases of the next ticks, as `[phase, ticks]` runs. */
function phases(match, ticks) {
  const runs = [];
  for (let tick = 0; tick < ticks; tick++) {
    match.tick(new Map());
    if (runs.at(-1)?.[0] !== match.world.phase) runs.push([match.world.phase, 0]);
    runs.at(-1)[1]++;
  }
  return runs;
}

test("a public match waits for players, counts down 3 s, plays, shows scores for 12 s and starts again", () => {
  const match = create();
  seat(match, "a");
  expect(phases(match, 10)).toEqual([["waiting", 10]]);
  seat(match, "b");
  expect(phases(match, 520)).toEqual([
    ["countdown", 89],
    ["playing", 60],
    ["finished", 360],
    ["countdown", 11],
  ]);
  expect(match.world.tick).toBe(530);
});

test("a private match starts when told to, and again only when everyone has voted", () => {
  const match = create({ automatic: false });
  seat(match, "a", "b");
  expect(phases(match, 5)).toEqual([["waiting", 5]]);
  match.vote("a");
  match.start();
  expect(phases(match, 1000).at(-1)).toEqual(["finished", 851]);
  match.vote("b");
  match.vote("a spectator");
  expect(phases(match, 1)).toEqual([["finished", 1]]);
  match.vote("a");
  expect(phases(match, 1)).toEqual([["countdown", 1]]);
});

test("a rematch with too few players goes back to waiting", () => {
  const match = create();
  seat(match, "a", "b");
  phases(match, 150);
  match.leave("b");
  match.vote("a");
  expect(phases(match, 3)).toEqual([["waiting", 3]]);
});

test("a pause lengthens the countdown and the match by just as long as it lasts", () => {
  const match = create();
  seat(match, "a", "b");
  for (const before of [50, 60]) {
    phases(match, before);
    match.setPaused(true);
    expect(phases(match, 500)).toEqual([["paused", 500]]);
    match.setPaused(false);
  }
  expect(phases(match, 40)).toEqual([
    ["playing", 39],
    ["finished", 1],
  ]);
});

test("an endless mode is always playing, even when told to pause", () => {
  const match = create({ mode: roam, automatic: false });
  match.setPaused(true);
  expect(phases(match, 5)).toEqual([["playing", 5]]);
});

test("bots fill the free seats, give them up to people, and take them back", () => {
  const match = create({ mode: roam, bots: 2 });
  const bots = () => match.world.players.filter(({ bot }) => bot).length;
  const counts = ["a", "b", "c"].map((id) => {
    seat(match, id);
    return [bots(), match.world.players.length];
  });
  expect(counts).toEqual([
    [2, 3],
    [1, 3],
    [0, 3],
  ]);
  match.leave("a");
  expect(bots()).toBe(1);
});

import { expect, test } from "vitest";
import { createMap, defineMode, roam } from "../index.ts";
import { BUILT_IN_MODES } from "../modes/built-in.ts";
import { EntryReader, EntryWriter } from "../replay/entries.ts";
import { Random } from "../sequence/random.ts";
import { hashWorld } from "./hash.ts";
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

const sides = defineMode({ name: "sides", teams: 2 });
const teamSizes = ({ world }) => [1, 2].map((team) => world.players.filter((player) => player.team === team).length);

test("bots even the teams when one side's people leave, as far as there are bots to move", () => {
  const match = create({ mode: sides, maxPlayers: 16, bots: 5 });
  seat(match, ..."abcdefgh");
  expect(teamSizes(match)).toEqual([7, 6]);
  for (const { id, bot, team } of [...match.world.players]) if (!bot && team === 1) match.leave(id);
  expect(teamSizes(match).sort()).toEqual([4, 5]);
  expect(new Set(match.world.players.map(({ name }) => name)).size).toBe(9);
});

test("whoever comes and goes, the teams differ by one at most, unless the larger has no bot", () => {
  const random = new Random(5);
  const match = create({ mode: sides, maxPlayers: 12, bots: 6 });
  for (let turn = 0; turn < 400; turn++) {
    const id = `p${random.below(12)}`;
    if (match.world.player(id)) match.leave(id);
    else seat(match, id);
    const [first, second] = teamSizes(match);
    const larger = first > second ? 1 : 2;
    const hasBot = match.world.players.some(({ bot, team }) => bot && team === larger);
    expect(hasBot && Math.abs(first - second) > 1).toBe(false);
    expect(match.world.players).toHaveLength(Math.min(12, match.people + 6));
  }
});

test("a mode that puts every bot on one team is left to do so", () => {
  const invasion = defineMode({
    name: "invasion",
    teams: 2,
    join: (_, it) => Object.assign(it, { team: it.bot ? 2 : 1 }),
  });
  const match = create({ mode: invasion, maxPlayers: 9, bots: 6 });
  seat(match, "a");
  expect(teamSizes(match)).toEqual([1, 6]);
});

test("a player's options last into the rematch", () => {
  const match = create();
  match.join({ id: "a", name: "a", options: { class: "scout" } });
  seat(match, "b");
  phases(match, 520);
  expect(match.world.player("a").options).toEqual({ class: "scout" });
});

/** A match made from what `match` saved, and from its entries, by way of JSON. */
function moved(match, options, entries = []) {
  const [saved, lines] = JSON.parse(JSON.stringify([match.save(), entries]));
  const next = new Match({ map, seed: 2, maxPlayers: 3, bots: 0, automatic: true, ...options }, saved);
  const reader = new EntryReader(options.mode.buttons, next.rerun);
  for (const entry of lines) reader.apply(entry);
  Array.from(next.restore(saved));
  return next;
}

test.each(BUILT_IN_MODES.filter(({ endless }) => !endless))("a match of $name can be moved in mid-play", (mode) => {
  const entries = [];
  const record = (world) => Object.assign(new EntryWriter(world, (entry) => entries.push(entry)), { ended() {} });
  const options = { mode, bots: 3, maxPlayers: 4 };
  const match = create({ ...options, record });
  seat(match, "a");
  phases(match, 120);
  seat(match, "b");
  phases(match, 60);
  const next = moved(match, options, entries);
  expect([hashWorld(next.world), next.people]).toEqual([hashWorld(match.world), 2]);
  // The bot that takes this seat must not be given the id of one that has played.
  for (const each of [match, next]) each.leave("b");
  expect(hashWorld(next.world)).toBe(hashWorld(match.world));
});

test("an endless world moves with its people, places, teams and scores, and with what its hooks keep", () => {
  const mode = defineMode({
    name: "garden",
    endless: true,
    teams: 2,
    setup: () => ({ flowers: 0, forgotten: 0 }),
    tick(world) {
      for (const player of world.players) player.score += player.team;
      world.teamScores[2]++;
      world.data.forgotten = ++world.data.flowers;
    },
    save: (world) => world.data.flowers,
    restore: (world, flowers) => Object.assign(world.data, { flowers }),
  });
  const match = create({ mode, bots: 1 });
  seat(match, "a", "b");
  phases(match, 50);
  match.leave("a");
  const seen = ({ world }) => world.players.map(({ id, x, y, team, score }) => ({ id, x, y, team, score }));
  const next = moved(match, { mode, bots: 1 });
  expect(seen(next)).toEqual(seen(match));
  expect(next.world).toMatchObject({ tick: 50, teamScores: [0, 0, 50], data: { flowers: 50, forgotten: 0 } });
});

test("bots that a mode has moved to one team stay there as people come and go", () => {
  const match = create({ mode: sides, maxPlayers: 16, bots: 6 });
  for (const player of match.world.players) player.team = 2;
  const bots = [...match.world.players];
  match.join({ id: "a", name: "A" });
  match.leave("a");
  expect(match.world.players.map(({ id, team }) => [id, team])).toEqual(bots.map(({ id }) => [id, 2]));
});

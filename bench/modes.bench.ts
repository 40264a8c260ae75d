// How well bots play the built-in modes on the built-in maps, and how the cost of a tick grows with the room.
import { builtInMapNames, loadMap } from "../mapfiles/load.ts";
import {
  arena,
  createMap,
  football,
  type Input,
  type Mode,
  Random,
  rocks,
  step,
  TICK_RATE,
  territory,
  World,
} from "../shared/index.ts";
import { playBots } from "../shared/modes/testing/bot-match.ts";
import { sum } from "./rig/statistics.ts";

const MATCHES = 12;
const BOTS = 6;
const MATCH_SECONDS = 120;
const LONGEST_STANDSTILL_SECONDS = 6;
const CROWD_TICKS = 60 * TICK_RATE;
/** A cost that grew with the square of the players would make this 8. */
const WORST_GROWTH = 3;

const round = (value: number, digits = 0): number => Number(value.toFixed(digits));

function target(met: boolean, aim: string): void {
  if (met) return;
  console.error(`missed: ${aim}`);
  process.exitCode = 1;
}

function playEverywhere(mode: Mode): void {
  const table: Record<string, object> = {};
  let firstSideWins = 0;
  let decided = 0;
  let seed = 0;
  for (const name of builtInMapNames()) {
    const map = loadMap(name);
    const played = Array.from({ length: MATCHES }, () =>
      playBots({ mode, map, seed: seed++, bots: BOTS, seconds: MATCH_SECONDS }),
    );
    const players = played.flatMap(({ world }) => world.players);
    const perBotMinute = (values: number[]): number => round((sum(values) * 60) / (MATCH_SECONDS * players.length), 1);
    const standstill = Math.max(...played.map((match) => match.longestStandstillTicks)) / TICK_RATE;
    const hitPercent = round((100 * sum(players.map(({ hits }) => hits))) / sum(played.map(({ shots }) => shots)));
    const scores = perBotMinute(players.map(({ score }) => score));
    const details = perBotMinute(players.map(({ detail }) => Number.parseInt(detail, 10) || 0));
    const perMatch = (read: (world: World) => number): number =>
      round(sum(played.map(({ world }) => read(world))) / MATCHES, 1);
    table[name] = {
      ...{
        arena: {
          "kills/min": scores,
          "hit %": hitPercent,
          "pickups/min": perBotMinute(played.map(({ pickups }) => pickups)),
        },
        territory: { "cells/min": scores, "captures/min": details },
        rocks: {
          "rocks/min": details,
          "hit %": hitPercent,
          "waves/match": perMatch(({ info }) => Number(info.get("Wave"))),
        },
        football: { "goals/match": perMatch(({ teamScores }) => sum(teamScores)) },
      }[mode.name],
      "crossings/min": perBotMinute(played.map(({ crossings }) => crossings)),
      "longest standstill, s": round(standstill, 1),
    };
    target(standstill <= LONGEST_STANDSTILL_SECONDS, `no bot is stuck on ${name}`);
    for (const { world } of played) {
      // Without teams the sides are the earlier and the later half of the joiners.
      const half = (first: number): number =>
        sum(world.players.slice(first, first + BOTS / 2).map(({ score }) => score));
      const lead = mode.teams ? world.teamScores[1] - world.teamScores[2] : half(0) - half(BOTS / 2);
      decided += Number(lead !== 0);
      firstSideWins += Number(lead > 0);
    }
  }
  console.log(`${mode.name}: ${MATCHES} matches of ${BOTS} bots on each map; rates are for one bot`);
  console.table(table);
  console.log(`${mode.teams ? "Blue" : "The earlier joiners"} won ${firstSideWins} of ${decided}\n`);
  target(Math.abs(firstSideWins - decided / 2) <= 1.5 * Math.sqrt(decided), "wins within three deviations of even");
}

/** Times `step` for players who turn about once a second and fire once a second, each with 600 units square. */
function tickCosts(mode: Mode, count: number, side = 600 * Math.sqrt(count)): { mean: number; p99: number } {
  const ground = createMap({ width: side, height: side, edgeX: "wrap", edgeY: "wrap" });
  const world = new World({ map: mode.prepareMap?.(ground) ?? ground, mode });
  const random = new Random(1);
  const inputs = new Map<string, Partial<Input>>();
  for (let n = 0; n < count; n++) inputs.set(world.addPlayer({ id: `p${n}`, name: "Player" }).id, {});
  const costs = Array.from({ length: CROWD_TICKS }, () => {
    for (const input of inputs.values()) {
      input.fire = random.below(TICK_RATE) === 0;
      if (!input.fire) continue;
      input.aim = random.between(-Math.PI, Math.PI);
      Object.assign(input, { moveX: Math.cos(input.aim), moveY: Math.sin(input.aim), rewind: 7 });
    }
    const startMs = performance.now();
    step(world, inputs);
    return performance.now() - startMs;
  }).sort((a, b) => a - b);
  return { mean: round(sum(costs) / costs.length, 3), p99: round(costs[Math.floor(costs.length * 0.99)], 3) };
}

for (const mode of [arena, territory, rocks, football]) playEverywhere(mode);

const costs: Record<string, object> = {};
for (const mode of [arena, territory]) {
  const [few, some, many] = [125, 500, 1000].map((count) => {
    const cost = tickCosts(mode, count);
    costs[`${mode.name}, ${count} players`] = cost;
    return cost.mean / count;
  });
  const vast = tickCosts(mode, 500, 1e6);
  costs[`${mode.name}, 500 players, a million units square`] = vast;
  target(many / few <= WORST_GROWTH, `${mode.name} costs at most ${WORST_GROWTH} times as much a player in a crowd`);
  target(
    vast.mean / 500 / some <= WORST_GROWTH,
    `${mode.name} costs at most ${WORST_GROWTH} times as much on a vast map`,
  );
}
console.log("Milliseconds for one step");
console.table(costs);

import { expect, test } from "vitest";
import { createMap } from "../map/game-map.ts";
import { BUILT_IN_MODES } from "../modes/built-in.ts";
import { Match } from "../sim/match.ts";
import { Mirror } from "./mirror.ts";

test("through fights, pauses and new rounds, every record says what its player is", () => {
  const mode = BUILT_IN_MODES.find(({ name }) => name === "arena");
  const map = createMap({ width: 900, height: 700, edgeX: "wrap", edgeY: "wrap" });
  const match = new Match({ map, mode, seed: 3, maxPlayers: 8, bots: 5, matchSeconds: 20, automatic: true });
  const mirror = new Mirror(match.world);
  const { state } = mirror;
  const effectNames = Object.keys(mode.effects);
  const happened = new Set();
  for (const id of ["a", "b"]) match.join({ id, name: id });

  for (let tick = 1; tick <= 1400; tick++) {
    match.setPaused(tick % 100 > 90);
    const turn = Math.floor(tick / 25);
    const input = { moveX: Math.cos(turn), moveY: Math.sin(turn), aim: turn, fire: turn % 3 > 0 };
    match.tick(new Map(["a", "b"].map((id) => [id, input])));
    if (tick % 2 === 1) continue;
    const { world } = match;
    mirror.sync(world);
    const said = world.players.map(({ id }) => {
      const { x, y, vx, vy, since, health, flags, effects } = state.players.get(id);
      const { speed, reloadTicks, hits, score, detail, respawnTick } = state.own.get(id) ?? {};
      return {
        ...world.space.confine({ x: x + vx * (world.tick - since), y: y + vy * (world.tick - since) }),
        ...{ health, alive: (flags & 1) === 0, effects: effectNames.filter((_, bit) => effects & (1 << bit)) },
        own: speed && { speed, reloadTicks, hits, score, detail, waits: Math.max(0, respawnTick - world.tick) },
      };
    });
    const truth = world.players.map((player) => {
      const { x, y, alive, speed, reloadTicks, hits, score, detail } = player;
      const effects = effectNames.filter((name) => player.effects.has(name));
      const own = { speed, reloadTicks, hits, score, detail, waits: player.respawning?.remaining ?? 0 };
      if (!player.bot) for (const sign of [!alive && "death", hits > 0 && "hit", ...effects]) happened.add(sign);
      return { x, y, health: Math.ceil(player.health), alive, effects, own: player.bot ? undefined : own };
    });
    expect(JSON.stringify(said)).toBe(JSON.stringify(truth));
  }
  expect([...happened]).toEqual(expect.arrayContaining(["death", "hit", "protected"]));
  expect(state.round).toBe(2);
});

test("the final scores keep a winner who leaves and gain no latecomer, until the next match", () => {
  const mode = { name: "letters", join: (_world, player) => void Object.assign(player, { score: player.name.length }) };
  const map = createMap({ width: 900, height: 700, edgeX: "wrap", edgeY: "wrap" });
  const match = new Match({ map, mode, seed: 1, maxPlayers: 8, bots: 0, matchSeconds: 1, automatic: true });
  const mirror = new Mirror(match.world);
  const shownAfter = (ticks) => {
    for (let tick = 0; tick < ticks; tick++) match.tick(new Map());
    mirror.sync(match.world);
    const { result, scores, own } = mirror.state;
    return { result, ids: [...scores.keys()].sort(), rank: own.get("Bo").rank };
  };
  for (const id of ["Winner", "Bo"]) match.join({ id, name: id });
  const final = { result: "Winner wins", ids: ["Bo", "Winner"], rank: 2 };
  expect(shownAfter(130)).toEqual(final);
  match.leave("Winner");
  match.join({ id: "A", name: "A" });
  expect(shownAfter(2)).toEqual(final);
  match.start();
  expect(shownAfter(2)).toEqual({ result: "", ids: ["A", "Bo"], rank: 1 });
});

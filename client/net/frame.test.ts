import { expect, test } from "vitest";
import { arena, Cell } from "../../shared/index.ts";
import { drawn } from "../../shared/map/testing/terrains.ts";
import { Trial } from "./testing/trials.ts";

const things = {
  rock: { label: "", color: 0, radius: 30, shootable: true },
  mist: { label: "", color: 0, radius: 30 },
};

function framesOf(trial, seconds, controls = {}) {
  const frames = [];
  trial.play(seconds, (frame) => frames.push(frame) && controls);
  return frames;
}

const eventsIn = (frames, wanted) => frames.flatMap(({ events }) => events).filter(({ type }) => type === wanted);

test("bodies have their radius and the mode's own values, in one object for as long as those stay the same", () => {
  const trial = new Trial({ mode: { things } });
  const { world, me } = trial;
  const other = world.addPlayer({ id: "other", name: "Other" });
  const [plain, grown] = ["rock", "mist"].map((kind) => world.addThing(kind, me));
  Object.assign(me, { shown: { fuel: 3 } });
  Object.assign(other, { radius: 40, shown: { role: "scout" } });
  Object.assign(grown, { radius: 7.5, shown: { lit: true } });
  const [before, last] = framesOf(trial, 1).slice(-10);
  expect([...last.players, ...last.things].map(({ radius, shown }) => [radius, shown])).toEqual([
    [40, { role: "scout" }],
    [16, { fuel: 3 }],
    [plain.radius, {}],
    [7.5, { lit: true }],
  ]);
  expect(last.self.shown).toBe(before.self.shown);
});

test.each([30, 15])(
  "at %i patches a second, a rock, its pieces and its burst change places in one frame",
  (patchRate) => {
    const trial = new Trial({ mode: { things }, patchRate });
    const { world, me } = trial;
    const rock = world.addThing("rock", me);
    trial.play(0.5);
    world.removeThing(rock);
    world.addThing("mist", me);
    world.emit("burst", { radius: 30 });
    const frames = framesOf(trial, 1);
    const seen = frames.map(({ things, events }) => [...things, ...events].map((one) => one.kind ?? one.name).join());
    expect([...new Set(seen)]).toEqual(["rock", "mist,burst", "mist"]);
    expect(eventsIn(frames, "mode")).toEqual([{ type: "mode", name: "burst", data: { radius: 30 } }]);
  },
);

test("a tab that was hidden gets the mode's events in order, and those for others never", () => {
  const trial = new Trial({ mode: {} });
  const { world, me } = trial;
  const other = world.addPlayer({ id: "other", name: "Other" });
  for (const [text, to] of [["all"], ["mine", me], ["theirs", other], ["all again"]]) {
    world.emit("chat", text, to);
    trial.wait(1000);
  }
  const { skipped, events } = trial.frame();
  expect([skipped, events.map(({ data }) => data)]).toEqual([true, ["all", "mine", "all again"]]);
});

test("a thing that has long lain still sets off on the very tick that it did", () => {
  const trial = new Trial({ mode: { things }, patchRate: 15 });
  const rock = trial.world.addThing("rock", trial.me);
  trial.play(2);
  rock.vx = 5;
  for (const { things: drawn, tick } of framesOf(trial, 0.5)) {
    expect(drawn[0].x).toBeCloseTo(trial.truthAt(rock, tick).x);
  }
  expect(trial.last.things[0].vx).toBe(5);
});

test("a thing that a mode puts far away jumps there", () => {
  const trial = new Trial({ mode: { things } });
  const rock = trial.world.addThing("rock", trial.me);
  trial.play(0.5);
  const from = rock.x;
  rock.x += 400;
  const path = framesOf(trial, 1).map(({ things: [{ x, jumped }] }) => `${x - from}${jumped ? " jumped" : ""}`);
  expect([...new Set(path)]).toEqual(["0", "400 jumped", "400"]);
});

test("a changed cell is listed once, and changes only the client's own copy of the map", () => {
  const map = drawn(Array(8).fill("........"));
  const trial = new Trial({ map, mode: {}, place: { x: 200, y: 200 } });
  trial.world.setCell(3, Cell.solid);
  trial.world.setCell(9, Cell.slow);
  expect(framesOf(trial, 0.5).flatMap(({ changedCells }) => changedCells)).toEqual([3, 9]);
  expect(trial.scene.map.terrain.cells).toEqual(trial.world.map.terrain.cells);
  expect(map.terrain.cells[3]).toBe(Cell.open);
});

test("the player's shot is drawn to stop at a shootable thing's edge, and to pass through any other", () => {
  const trial = new Trial({ mode: { things, weapon: arena.weapon } });
  const { world, me } = trial;
  world.addThing("mist", { x: me.x + 80, y: me.y });
  world.addThing("rock", { x: me.x + 200, y: me.y }).radius = 60;
  trial.play(0.5);
  trial.controls = { aim: 0, fire: true };
  const frames = framesOf(trial, 1);
  expect(eventsIn(frames, "impact").map(({ x }) => x - me.x)).toEqual([expect.closeTo(140 - arena.weapon.radius)]);
  expect(eventsIn(frames, "hit")).toHaveLength(1);
});

test("a shot in flight is drawn to stop at a wall that has risen since it was fired", () => {
  const weapon = { speed: 8, radius: 4, range: 400, reloadTicks: 10 };
  const trial = new Trial({ map: drawn(Array(3).fill(".".repeat(16))), mode: { weapon }, place: { x: 48, y: 48 } });
  trial.controls = { aim: 0, fire: true };
  trial.play(0.2);
  trial.world.setCell(16 + 10, Cell.solid);
  expect(eventsIn(framesOf(trial, 2), "impact").map(({ x }) => x)).toEqual([expect.closeTo(10 * 32 - 4, 1)]);
});

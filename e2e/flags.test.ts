import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { loadMap } from "wrapworld/server";
import { step, World } from "wrapworld/shared";
import mode from "../examples/flags/mode.js";
import { playBots } from "../shared/modes/testing/bot-match.ts";
import { ROOT, serve } from "./support/cli.ts";
import { usePages } from "./support/pages.ts";
import { describeWith } from "./support/programs.ts";

const FOLDER = join(ROOT, "examples/flags");
const map = loadMap(join(FOLDER, "map.json"));

test.each([
  ["its own map", map],
  ["a hex map", loadMap("hive")],
  ["open ground", loadMap("void")],
])("bots fight and capture flags on %s", (_name, map) => {
  const { world, misplaced, shots } = playBots({ mode, map, bots: 6, seconds: 120 });
  expect(world.teamScores[1] + world.teamScores[2]).toBeGreaterThan(0);
  expect([misplaced, shots > 0]).toEqual([0, true]);
});

function duel(role) {
  const world = new World({ map, mode });
  const ada = world.addPlayer({ id: "a", name: "Ada", options: { role: "scout" } });
  const bo = world.addPlayer({ id: "b", name: "Bo", options: { role } });
  return { world, ada, bo };
}

test.each([
  ["a guard in the open, across the seam", "guard", { x: 110, y: 608 }, { x: 2514, y: 608 }, true],
  ["a sneak at the same place", "sneak", { x: 110, y: 608 }, { x: 2514, y: 608 }, false],
  ["a sneak up close", "sneak", { x: 40, y: 608 }, { x: 2520, y: 608 }, true],
  ["a guard behind a wall", "guard", { x: 100, y: 608 }, { x: 230, y: 608 }, false],
])("whether a scout, and so a spectator, sees %s", (_name, role, adaPlace, boPlace, seen) => {
  const { world, ada, bo } = duel(role);
  world.spawn(ada, adaPlace);
  world.spawn(bo, boPlace);
  expect([ada, null, bo].map((viewer) => mode.sees(world, viewer, bo))).toEqual([seen, seen, true]);
});

test("a flag is dropped by a carrier who leaves, and scores only while the taker's own is at home", () => {
  const { world, ada, bo } = duel("guard");
  const [blue, orange] = world.data.sides;
  const visit = (player, place) => {
    world.spawn(player, place);
    step(world, new Map());
  };
  visit(ada, orange.base);
  visit(ada, { x: 0, y: 608 });
  visit(bo, blue.base);
  visit(bo, { x: 1280, y: 608 });
  visit(ada, blue.base);
  expect(world.teamScores).toEqual([0, 0, 0]);
  world.removePlayer(bo.id);
  visit(ada, { x: 1280, y: 608 });
  visit(ada, blue.base);
  expect([world.teamScores, blue.isHome, orange.isHome]).toEqual([[0, 1, 0], true, true]);
});

describeWith(["chromium"], "the page of flags", () => {
  const { open, join: enter } = usePages();

  test("joins as the chosen class, draws it, and chats with its own team alone, in plain text", async () => {
    const files = { mode: "mode.js", map: "map.json", page: "page" };
    const flags = Object.entries(files).flatMap(([flag, path]) => [`--${flag}`, join(FOLDER, path)]);
    const server = await serve([...flags, "--bots", "0"]);
    onTestFinished(() => server.stop());
    const mate = await enter(server.url, { name: "Mate" });
    const rival = await enter(server.url, { name: "Rival" });
    const page = await open(server.url, { viewport: { width: 860, height: 860 } });
    await page.getByLabel("Name").fill("Ada");
    await page.getByRole("button", { name: /guard/ }).click();

    const heard = { mate: [], rival: [] };
    function playersSeenBy(session, lines) {
      const { players, events } = session.frame(performance.now());
      lines.push(...events.filter(({ name }) => name === "chat").map(({ data }) => data.text));
      return Object.fromEntries(players.map(({ name, shown }) => [name, shown.role]));
    }
    await expect.poll(() => playersSeenBy(mate, heard.mate)).toEqual({ Mate: "scout", Ada: "guard" });
    await expect.poll(() => mate.state.phase).not.toBe("waiting");
    // This pixel is on the guard's white turret, which is tinted in the team's colour.
    const pixel = () => [...document.querySelector("canvas").getContext("2d").getImageData(427, 424, 1, 1).data];
    await expect.poll(() => page.evaluate(pixel)).toEqual([0x4d, 0xb2, 0xff, 255]);

    await page.keyboard.press("Enter");
    await page.keyboard.type("<b>守れ</b>");
    await page.keyboard.press("Enter");
    await expect.poll(() => page.textContent("#chat ol")).toBe("Ada<b>守れ</b>");
    rival.send("say", "later");
    await expect.poll(() => playersSeenBy(rival, heard.rival) && heard.rival).toEqual(["later"]);
    await expect.poll(() => playersSeenBy(mate, heard.mate) && heard.mate).toEqual(["<b>守れ</b>"]);
    expect(Object.keys(playersSeenBy(rival, []))).toEqual(["Rival"]);
  });
});

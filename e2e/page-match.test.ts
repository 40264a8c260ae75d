import { afterAll, beforeAll, expect, test } from "vitest";
import { connect } from "../client/index.ts";
import { serve } from "./support/cli.ts";
import { drawn, playerNamed, press, roomOf, usePages, watchFor } from "./support/pages.ts";
import { describeWith } from "./support/programs.ts";

const MATCH_SECONDS = 5;

describeWith(["chromium"], "a match in the page", () => {
  const { open, join } = usePages();
  let server;
  let recorded;
  beforeAll(async () => {
    server = await serve(["--bots", "2", "--match-seconds", String(MATCH_SECONDS)]);
    // A public match runs beside the first tests, and leaves a replay for the last.
    recorded = await connect(server.url, { name: "<i>Eve</i>", mode: "territory" });
  });
  afterAll(async () => {
    await recorded.leave();
    await server.stop();
  });

  /** With someone there who never votes, the page's vote stands through a reload, and the owner starts without them. */
  async function outwaitIdler(page, { roomId, state }) {
    await join(server.url, { roomId, name: "Idler" });
    expect(await page.getByRole("button", { name: "Start now" }).isVisible()).toBe(false);
    await press(page, "Rematch");
    await expect.poll(() => state.rematchVotes).toBe(1);
    await page.reload();
    await page.getByRole("button", { name: "Waiting for the others", disabled: true }).waitFor();
    expect(state).toMatchObject({ phase: "finished", rematchVotes: 1 });
    await press(page, "Start now");
  }

  test.each(["arena", "territory"])(
    "%s goes from the lobby to a rematch, with a reload in the middle",
    async (mode) => {
      const page = await open(`${server.url}/?debug=1`);
      await page.getByLabel("Your name").fill("Ada");
      await page.getByLabel("Mode", { exact: true }).selectOption(mode);
      await page.getByRole("radio", { name: "Hive" }).check();
      await page.getByLabel("Private").check();
      await press(page, "Create room");
      await roomOf(page);
      const link = await page.locator(".waiting").getByLabel("Invitation link").inputValue();
      const watcher = await join(server.url, { roomId: new URL(link).searchParams.get("room"), spectate: true });
      const { state } = watcher;
      const { id } = playerNamed(watcher, "Ada");
      expect([watcher.scene.rules.name, state.map.name, state.private, state.phase]).toEqual([
        mode,
        "hive",
        true,
        "waiting",
      ]);

      const countdown = await watchFor(page, watcher.scene.rules.description, ".countdown");
      await page.keyboard.down("KeyD");
      await page.keyboard.press("Enter");
      await expect.poll(() => state.phase).toBe("playing");
      // The pause holds the clock, however long the reload takes.
      await page.keyboard.press("KeyP");
      await expect.poll(() => state.phase).toBe("paused");
      await countdown.seen();
      await page.keyboard.up("KeyD");
      const { score } = state.scores.get(id);
      await page.reload();
      await page.getByRole("heading", { name: "Paused" }).waitFor();
      expect(await page.locator(".game > .scores .own :is(bdi, .score)").allTextContents()).toEqual([
        "Ada",
        `${score}`,
      ]);
      await expect.poll(() => playerNamed(watcher, "Ada")).toMatchObject({ id });
      expect(state.playerCount).toBe(3);
      await press(page, "Resume");

      const result = page.locator(".finished");
      await result.waitFor();
      await expect.poll(() => state.phase).toBe("finished");
      expect(await result.getByRole("heading").textContent()).toBe(state.result);
      const scores = [...state.scores.values()].map((row) => row.score).sort((a, b) => b - a);
      expect((await result.locator(".score").allTextContents()).map(Number)).toEqual(scores);
      const { round } = state;
      if (mode === "arena") await outwaitIdler(page, watcher);
      else await press(page, "Rematch");
      await expect.poll(() => state.round).toBe(round + 1);
      await result.waitFor({ state: "hidden" });
      await expect.poll(async () => (await drawn(page)).map((sprite) => sprite.id)).toContain(id);
    },
  );

  test("a spectator from the room list takes no seat, and follows a player or sees them all", async () => {
    const player = await join(server.url, { name: "Bob", mode: "roam", map: "void" });
    const page = await open(`${server.url}/?debug=1`);
    const row = page.getByRole("listitem").filter({ hasText: "Roam · Void" });
    expect(await row.locator(".seats").textContent()).toBe("1/16");
    await row.getByRole("button", { name: "Watch" }).click();
    expect(await roomOf(page)).toBe(player.roomId);
    await expect.poll(async () => new Set((await drawn(page)).map(({ id }) => id)).size).toBe(3);
    await expect.poll(() => player.state).toMatchObject({ playerCount: 3, spectatorCount: 1 });

    const followed = new Set();
    const subject = page.getByLabel("Watching");
    for (const _ of [1, 2, 3]) {
      const before = await subject.textContent();
      await page.keyboard.press("ArrowRight");
      await expect.poll(() => subject.textContent()).not.toBe(before);
      followed.add(await subject.textContent());
    }
    expect([...followed].sort()).toEqual(["Bob", "Comet", "Quasar"]);
    await press(page, "Join in");
    await expect.poll(() => player.state).toMatchObject({ playerCount: 4, spectatorCount: 0 });
  });

  test("a result in the lobby replays, with pause, seek and speed", async () => {
    await expect.poll(async () => (await (await fetch(`${server.url}/api/replays`)).json()).length).toBeGreaterThan(0);
    const page = await open(`${server.url}/?debug=1`);
    const row = page.getByRole("listitem").filter({ hasText: "<i>Eve</i>" }).last();
    const result = await row.locator("strong").textContent();
    await row.getByRole("button", { name: "Replay" }).click();
    await roomOf(page);
    await page.keyboard.press("Space");
    await page.getByRole("button", { name: /^Play/ }).waitFor();

    const slider = page.getByLabel("Position");
    const seek = async (seconds) => {
      await slider.fill(String(seconds * 1000));
      await expect.poll(() => slider.getAttribute("aria-valuetext")).toMatch(`0:0${seconds} /`);
      return drawn(page);
    };
    const early = await seek(4);
    expect(new Set(early.map(({ id }) => id)).size).toBe(3);
    expect(await seek(6)).not.toEqual(early);
    expect(await seek(4)).toEqual(early);

    // At a quarter of the speed, the replay's clock can gain at most a quarter of the time that passes.
    const speed = page.getByLabel("Speed");
    await speed.focus();
    await speed.dispatchEvent("pointerdown");
    await speed.selectOption("0.25");
    expect(await speed.evaluate((menu) => menu.matches(":focus")), "the menu keeps the shortcuts").toBe(false);
    const startMs = performance.now();
    await press(page, "Play");
    await expect.poll(async () => Number(await slider.inputValue())).toBeGreaterThan(4250);
    expect(Number(await slider.inputValue()) - 4000).toBeLessThan((performance.now() - startMs + 500) / 4);
    await speed.selectOption("4");
    await page.getByRole("heading", { name: result }).waitFor();
  });
});

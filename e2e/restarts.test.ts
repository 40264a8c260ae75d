// What a host and a player see of a failover, behind the shipped nginx: a load test through a deploy, and the page.
import { expect, vi } from "vitest";
import { start } from "./support/cli.ts";
import { complaints, listing } from "./support/hosting.ts";
import { logged, test } from "./support/nodes.ts";
import { drawn, playerNamed, roomOf, usePages, watchFor } from "./support/pages.ts";
import { describeWith } from "./support/programs.ts";

vi.setConfig({ testTimeout: 150_000 });

const SLOWLY = { interval: 250, timeout: 40_000 };

describeWith(["redis", "nginx", "compose"], "a rolling restart", () => {
  test("of both nodes under loadtest loses no seat", async ({ site: startSite, onTestFinished }) => {
    const site = await startSite({ nginx: true, flags: ["--max-players", "10", "--match-seconds", "600"] });
    const flags = "--players 40 --duration 140 --min-tick-rate 0 --json".split(" ");
    const loadtest = start(["loadtest", site.url, ...flags]);
    onTestFinished(() => void loadtest.child.kill("SIGKILL"));
    const rooms = async () => (await listing(site.url)).map(({ roomId, players }) => [roomId, players]).sort();
    await expect.poll(async () => (await rooms()).reduce((sum, [, count]) => sum + count, 0), SLOWLY).toBe(40);
    const before = await rooms();

    for (const at of [0, 1]) {
      const stopped = site.nodes[at];
      expect([(await stopped.stop("SIGTERM")).code, complaints(stopped)]).toEqual([0, []]);
      await site.start(at);
      await expect.poll(rooms, SLOWLY).toEqual(before);
    }
    expect(logged(site.nodes[0], "room resumed")).toHaveLength(before.length);
    // This ends the test early, with a report.
    loadtest.child.kill("SIGINT");
    const { stdout, stderr } = await loadtest.exited;
    const report = JSON.parse(stdout || "null");
    expect(report, stderr).toMatchObject({ joined: 40, failed: 0, dropped: 0, teleports: 0 });
    expect(report.reconnected).toBeGreaterThan(40);
  });
});

describeWith(["redis", "nginx", "compose", "chromium"], "the page", () => {
  const { open } = usePages();

  test("says that it is reconnecting when its node is killed, and plays on", async ({ site: startSite }) => {
    const site = await startSite({ nginx: true, flags: ["--bots", "1", "--match-seconds", "600"] });
    const page = await open(`${site.url}/?name=Survivor&debug=1`);
    const watcher = await site.join(site.url, { roomId: await roomOf(page), spectate: true });
    await expect.poll(() => watcher.state.phase, SLOWLY).toBe("playing");
    const { id } = playerNamed(watcher, "Survivor");
    const notice = await watchFor(page, "Reconnecting");
    await site.nodes.find((node) => logged(node, "room opened").length > 0).stop("SIGKILL");
    await notice.seen();

    await expect.poll(() => watcher.breaks[0]?.after, SLOWLY).toBeDefined();
    await page.keyboard.down("KeyD");
    await expect.poll(() => playerNamed(watcher, "Survivor"), SLOWLY).toSatisfy((it) => it.id === id && it.vx > 0);
    const drawnX = async () => (await drawn(page)).find((sprite) => sprite.id === id)?.x;
    const firstX = await vi.waitUntil(drawnX, SLOWLY);
    await expect.poll(async () => Math.abs((await drawnX()) - firstX), SLOWLY).toBeGreaterThan(50);
    expect([await roomOf(page), await page.getByText("Reconnecting").isVisible()]).toEqual([watcher.roomId, false]);
  });
});

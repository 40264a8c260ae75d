import { SignJWT } from "jose";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { launchBrowser } from "./support/browser.ts";
import { serve } from "./support/cli.ts";
import { drawn, playerNamed, press, roomOf, usePages, watchFor } from "./support/pages.ts";
import { describeWith } from "./support/programs.ts";
import { tcpProxy } from "./support/tcp-proxy.ts";

const STAGED = ["--mode", "e2e/fixtures/staged-mode.js", "--map", "void", "--bots", "0"];
const says = (page, text) => page.getByText(text).first().waitFor();

describeWith(["chromium"], "the page's connection", () => {
  const { open, join } = usePages();
  let server;
  beforeAll(async () => {
    server = await serve([...STAGED, "--max-players", "2"]);
  });
  afterAll(() => server.stop());
  const newRoom = () => join(server.url, { private: true, spectate: true });

  test("it says when the link stalls and drops, and a reload afterwards keeps the player and its score", async () => {
    const link = await tcpProxy(server.url);
    onTestFinished(link.close);
    const watcher = await newRoom();
    await join(server.url, { roomId: watcher.roomId, name: "Target 100,0" });
    const page = await open(`${link.url}/?room=${watcher.roomId}&name=Ada&debug=1`);
    await roomOf(page);
    await expect.poll(() => playerNamed(watcher, "Ada")).toBeDefined();
    const { id } = playerNamed(watcher, "Ada");
    const score = () => watcher.state.scores.get(id)?.score;
    await page.keyboard.down("KeyL");
    await expect.poll(score).toBeGreaterThan(0);
    await page.keyboard.up("KeyL");

    link.hold();
    await says(page, /Waiting for the server|Reconnecting/);
    link.unplug();
    await says(page, "Reconnecting");
    link.mend();
    await page.locator(".banner").waitFor({ state: "hidden" });
    await page.reload();
    await expect.poll(async () => (await page.locator(".game > .scores .own .score").textContent()) - score()).toBe(0);
    expect(score()).toBeGreaterThan(0);
    await page.keyboard.down("KeyW");
    await expect.poll(() => playerNamed(watcher, "Ada")).toMatchObject({ id, vy: -8 });
  });

  test("a tab with a copy of the storage is a second player, and a third is offered to watch a full room", async () => {
    const watcher = await newRoom();
    const first = await open(`${server.url}/?room=${watcher.roomId}&name=Ada`);
    await roomOf(first);
    // A window that a page opens gets a copy of its session storage, as a duplicated tab does.
    const [second] = await Promise.all([
      first.waitForEvent("popup"),
      first.evaluate(() => void window.open(location.href)),
    ]);
    await second.getByLabel("Your name").fill("Bob");
    await press(second, "Join the room");
    await expect
      .poll(() => [...watcher.state.players.values()].map(({ name, flags }) => [name, flags]))
      .toEqual([
        ["Ada", 0],
        ["Bob", 0],
      ]);

    await second.goto(`${server.url}/?room=${watcher.roomId}&name=Cy&debug=1`);
    await says(second, "That room is full");
    await press(second, "Spectate");
    await expect.poll(async () => (await drawn(second)).length).toBe(2);

    await first.keyboard.press("Escape");
    await press(first, "Leave");
    await first.getByRole("button", { name: "Quick play" }).waitFor();
    await expect.poll(() => playerNamed(watcher, "Ada")).toBeUndefined();
  });

  test("a spectator who is alone in a room can join in, and the room stays open for it", async () => {
    const page = await open(`${server.url}/?spectate=1&mode=roam`);
    const roomId = await roomOf(page);
    await press(page, "Join in");
    await page.locator(".game.unarmed").waitFor();
    const rooms = async () => (await fetch(`${server.url}/api/rooms`)).json();
    await expect.poll(rooms).toMatchObject([{ roomId, players: 1, spectators: 0 }]);
  });

  test("it names a failed mode, a room that has closed and a missing replay", async () => {
    const { roomId } = await newRoom();
    const page = await open(`${server.url}/?room=${roomId}&name=Ada`);
    await roomOf(page);
    await join(server.url, { roomId, name: "Crash" }).catch(() => {});
    await says(page, "The game mode failed");
    await page.goto(`${server.url}/?room=nowhere&name=Ada`);
    await says(page, "That room has closed");
    await page.goto(`${server.url}/?replay=nothing`);
    await says(page, "There is no such replay");
  });

  test("a token in the link lets a player in and leaves the address, and a closing server says so", async () => {
    const secret = "a secret that only this test knows";
    const guarded = await serve([...STAGED, "--secret", secret]);
    onTestFinished(() => guarded.stop());
    const page = await open(`${guarded.url}/?name=Ada`);
    await says(page, "This server needs an access token");
    const jwt = new SignJWT().setProtectedHeader({ alg: "HS256" }).setSubject("ada").setExpirationTime("1h");
    await page.goto(`${guarded.url}/?name=Ada&token=${await jwt.sign(Buffer.from(secret))}`);
    await roomOf(page);
    expect(page.url()).not.toContain("token");

    const warning = await watchFor(page, "The server is closing");
    guarded.child.kill("SIGTERM");
    await warning.seen();
    guarded.child.kill("SIGINT");
    await says(page, "The server has closed");
  });

  test("a browser without WebGL is told so, and takes no seat", async () => {
    const watcher = await newRoom();
    const browser = await launchBrowser(["--disable-3d-apis"]);
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    await page.goto(`${server.url}/?room=${watcher.roomId}&name=Ada`);
    await says(page, "wrapworld needs WebGL");
    expect(watcher.state.playerCount).toBe(0);
  });
});

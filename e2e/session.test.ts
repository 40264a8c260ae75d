import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { connect } from "../client/index.ts";
import { serve } from "./support/cli.ts";
import { tcpProxy } from "./support/tcp-proxy.ts";

let server;
beforeAll(async () => {
  server = await serve(["--mode", "roam", "--map", "void", "--bots", "2"]);
});
afterAll(() => server.stop());

/** A session in a room of its own, over a link that can be broken, and a second player who watches it. */
async function seated({ onTestFinished }, options = {}) {
  const link = await tcpProxy(server.url);
  const session = await connect(link.url, { name: "Ada", private: true, ...options });
  const witness = await connect(server.url, { name: "Bob", roomId: session.roomId });
  const statuses = [];
  session.onStatus = (status) => statuses.push(status);
  onTestFinished(async () => {
    await Promise.all([session.leave(), witness.leave()]);
    link.close();
  });
  const { id } = session;
  const seen = () => witness.frame(performance.now()).players.find((player) => player.id === id);
  /** The seat is the same, and the server acts on its inputs. */
  async function expectToFly(expect, flyer = session) {
    const flown = () => {
      flyer.frame(performance.now(), { moveX: 1 });
      return seen();
    };
    await expect.poll(flown).toMatchObject({ name: "Ada", vx: 8, away: false });
    expect(flyer.id).toBe(id);
    expect(witness.state.playerCount).toBe(4);
  }
  return { link, session, witness, statuses, seen, expectToFly };
}

describe.concurrent("a session", () => {
  test("comes back after each of several drops, the first straight after joining", async (context) => {
    const { link, statuses, expectToFly } = await seated(context);
    for (const drop of [1, 2, 3]) {
      link.cut();
      await context.expect.poll(() => statuses.length).toBe(drop * 2);
    }
    context.expect(statuses).toEqual([1, 2, 3].flatMap(() => ["reconnecting", "connected"]));
    await expectToFly(context.expect);
  });

  test("keeps trying while the network is away, and is shown as away meanwhile", async (context) => {
    const { link, session, seen, expectToFly } = await seated(context);
    link.unplug();
    await context.expect.poll(seen).toMatchObject({ away: true });
    await context.expect.poll(() => session.status).toBe("reconnecting");
    context.expect(session.frame(performance.now()).self.name).toBe("Ada");
    link.mend();
    await expectToFly(context.expect);
  });

  test("notices a half-open socket, and takes its seat over from it", async (context) => {
    const { link, statuses, expectToFly } = await seated(context);
    link.strand();
    await context.expect.poll(() => statuses).toEqual(["reconnecting", "connected"]);
    await expectToFly(context.expect);
  });

  test("keeps its seat when several attempts are answered late and together", async (context) => {
    const { link, statuses, expectToFly } = await seated(context);
    link.cut();
    link.hold();
    await context.expect.poll(() => link.heldCount).toBeGreaterThan(1);
    link.mend();
    await context.expect.poll(() => statuses.at(-1)).toBe("connected");
    await expectToFly(context.expect);
  });

  test("keeps its seat when the link fails again before its new token arrives", async (context) => {
    const { link, expectToFly } = await seated(context);
    link.cut();
    // First the matchmaker's answer is kept back, and then the socket's.
    for (const ending of [link.mend, link.cut]) {
      link.hold();
      await context.expect.poll(() => link.heldCount).toBeGreaterThan(0);
      ending();
    }
    link.mend();
    await expectToFly(context.expect);
  });

  test("tries once more when it wakes after the deadline, and gives up only if that fails", async (context) => {
    let sleptMs = 0;
    const { link, session, seen, expectToFly } = await seated(context, { now: () => performance.now() + sleptMs });
    link.unplug();
    await context.expect.poll(seen).toMatchObject({ away: true });
    await context.expect.poll(() => session.status).toBe("reconnecting");
    sleptMs = 60_000;
    link.mend();
    await expectToFly(context.expect);

    link.unplug();
    await context.expect.poll(() => session.status).toBe("reconnecting");
    sleptMs = 120_000;
    await context.expect.poll(() => session.closeReason).toBe("lost");
  });

  test("hands its seat to a session that resumes it, and does not take it back", async (context) => {
    const { session, expectToFly } = await seated(context);
    const second = await connect(server.url, { resume: session.reconnectionToken });
    context.onTestFinished(() => second.leave());
    await context.expect.poll(() => session.closeReason).toBe("lost");
    await expectToFly(context.expect, second);
  });

  test("frees its seat when it leaves during a reconnection that then succeeds", async (context) => {
    const { link, session, witness } = await seated(context);
    link.cut();
    link.hold();
    await context.expect.poll(() => link.heldCount).toBeGreaterThan(0);
    await session.leave();
    link.mend();
    await context.expect.poll(() => witness.state.playerCount).toBe(3);
    context.expect(session).toMatchObject({ status: "closed", closeReason: "left" });
  });

  test("cannot resume a seat that was given up", async (context) => {
    const { session } = await seated(context);
    await session.leave();
    await context.expect(connect(server.url, { resume: session.reconnectionToken })).rejects.toThrow(/^seat-gone: /);
  });
});

test("a session that sleeps for longer than the silence it allows is the same player on waking", async (context) => {
  const { session, expectToFly } = await seated(context);
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 4500);
  await expectToFly(expect);
  expect(session.closeReason).toBeUndefined();
});

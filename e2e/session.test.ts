import { afterAll, beforeAll, expect, test } from "vitest";
import { connect } from "../client/index.ts";
import { serve } from "./support/cli.ts";

let server;
beforeAll(async () => {
  server = await serve(["--mode", "roam", "--bots", "2"]);
});
afterAll(() => server.stop());

test("a session draws itself and the bots, and a second one resumes its seat", async () => {
  const first = await connect(server.url, { name: "Ada" });
  const names = (session) =>
    session
      .frame(performance.now())
      .players.map(({ name }) => name)
      .sort();
  await expect.poll(() => names(first)).toEqual(["Ada", "Comet", "Quasar"]);
  const second = await connect(server.url, { resume: first.reconnectionToken });
  expect(second.id).toBe(first.id);
  await expect.poll(() => names(second)).toEqual(["Ada", "Comet", "Quasar"]);
  await expect.poll(() => first.closeReason).toBe("lost");
  expect(second.status).toBe("connected");
  await second.leave();
});

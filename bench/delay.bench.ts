// The delay that the game adds to the round trip, in a room of 8: over real sockets beside the latest release, and in
// simulated time, with the longest drawn steps on bad links.
import { row } from "./rig/table.ts";
import { alternate, type TrialOptions } from "./rig/trial.ts";

// Test code has no types.
const { addedDelays, drawnSteps } = await import(new URL("../client/net/testing/input-delay.ts", import.meta.url).href);
const SEEDS = [1, 2, 3, 4, 5];

for (const delayMs of [0, 100]) {
  const room = {
    players: 8,
    behaviours: ["human"],
    delayMs,
    warmSeconds: 2,
    seconds: 6,
  } satisfies Partial<TrialOptions>;
  const [today, release] = (await alternate(3, [room, { ...room, server: "release" }])).map((trials) =>
    trials.map(({ report }) => report.addedDelayMs?.p50 ?? Number.NaN),
  );
  row(`${delayMs} ms link: median of the added delay, ms`, today, { atMost: 80 });
  row(`${delayMs} ms link: the same on the release`, release);
  row(`${delayMs} ms link: simulated, at 60 frames a second`, addedDelays({ roundTripMs: delayMs, jitterMs: 0 }), {
    atMost: 80,
  });
}
for (const { loss, atMost } of [
  { loss: 0, atMost: 1.2 },
  { loss: 0.02, atMost: 2 },
]) {
  const runs = SEEDS.flatMap((seed) =>
    [15, 30].map((patchRate) => drawnSteps({ roundTripMs: 250, loss, seed, patchRate })),
  );
  const worst = Math.max(...runs.flatMap(({ remote, own }) => [remote, own]));
  row(`250 ms ±30, ${100 * loss}% lost: worst drawn step, of true`, worst, { atMost });
}

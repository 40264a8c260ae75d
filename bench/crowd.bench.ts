// Every player in one spot. It has no sockets, because bots that decode a crowd overload the generator first.
import { TICK_RATE } from "../shared/sim/constants.ts";
import { BareRoom } from "./rig/bare-room.ts";
import { row } from "./rig/table.ts";

const RUNS = 3;
const SECONDS = 4;
const TICKS = SECONDS * TICK_RATE;

const cases = [500, 1000, 2000].map((players) => ({ players, room: new BareRoom(players, "crowd") }));
// The first round warms up.
const rounds = Array.from({ length: RUNS + 1 }, () =>
  cases.map(({ players, room }) => {
    const startMs = performance.now();
    room.bytesSent = 0;
    for (let tick = 0; tick < TICKS; tick++) room.tick();
    return { ms: (performance.now() - startMs) / TICKS, bytes: room.bytesSent / players / SECONDS };
  }),
).slice(1);
for (const [at, { players, room }] of cases.entries()) {
  row(`${players} players: in view`, room.playersInView);
  row(
    `${players} players: bytes a second to each client`,
    rounds.map((round) => round[at].bytes),
  );
  row(
    `${players} players: ms a tick, with encoding`,
    rounds.map((round) => round[at].ms),
  );
}

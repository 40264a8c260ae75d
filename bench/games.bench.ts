// The bytes to each of 16 players in `rocks` and `football`, at 30 patches a second, and to plain SDK clients at 15.
// Those have no target: their whole motion records for 16 thrusting players alone come to 5,760.
import { row } from "./rig/table.ts";
import { alternate, type TrialOptions } from "./rig/trial.ts";

const PLAYERS = 16;
const casts = {
  "16 people": { players: PLAYERS, behaviours: ["human", "human", "fight"], flags: ["--patch-rate=30"] },
  "one person and 15 bots": { players: 1, behaviours: ["human"], flags: ["--patch-rate=30", "--bots=15"] },
  "16 plain SDK clients": { players: PLAYERS, behaviours: ["human", "human", "fight"], input: "every-tick" },
} satisfies Record<string, Partial<TrialOptions>>;

for (const mode of ["rocks", "football"]) {
  const kinds = Object.values(casts).map((cast) => ({ ...cast, mode, roomSize: PLAYERS, seconds: 12 }));
  const trials = await alternate(3, kinds);
  for (const [at, name] of Object.keys(casts).entries()) {
    const bytes = trials[at].map((trial) => trial.bytesPerSecond);
    row(`${mode}, ${name}: bytes a second to each`, bytes, "input" in kinds[at] ? {} : { atMost: 5000 });
  }
}

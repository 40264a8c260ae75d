// 500 players in one room of `arena`, each pressing fire once a second, with the replay being recorded.
import { TICK_MS } from "../shared/sim/constants.ts";
import { trialRows } from "./rig/table.ts";
import { alternate } from "./rig/trial.ts";

const [trials] = await alternate(3, [
  { mode: "arena", players: 500, behaviours: ["fight"], seconds: 10, timesWrites: true },
]);
trialRows(trials, { bytes: { atMost: 3000 }, tickP99: { atMost: TICK_MS / 2 } });

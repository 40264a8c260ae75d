// The worst case for 500 players in `roam`: each turns on every tick.
import { trialRows } from "./rig/table.ts";
import { alternate } from "./rig/trial.ts";

const [trials] = await alternate(3, [{ mode: "roam", players: 500, behaviours: ["spin"], seconds: 8 }]);
trialRows(trials);

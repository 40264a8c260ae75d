// The two worst cases for 500 players in `roam`: each turns on every tick, and all crowd into one spot.
import { trialRows } from "./rig/table.ts";
import { alternate } from "./rig/trial.ts";

const [spin, crowd] = await alternate(3, [
  { mode: "roam", players: 500, behaviours: ["spin"], seconds: 8 },
  // The warm-up is the flight from the far corner.
  { mode: "roam", players: 500, behaviours: ["crowd"], warmSeconds: 25, seconds: 8 },
]);
console.log("Every player turns on every tick");
trialRows(spin);
console.log("\nAll in one spot");
trialRows(crowd);

export { loadMap } from "../mapfiles/load.ts";
export { createServer, type ServerOptions } from "./create-server.ts";
export type { GameServer } from "./node/lifecycle.ts";
export type { MatchResult } from "./results/result.ts";

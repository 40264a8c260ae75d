export { createServer, type GameServer, type ServerOptions } from "./create-server.ts";
export { loadMap } from "./maps/load.ts";

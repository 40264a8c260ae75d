export { loadMap } from "../mapfiles/load.ts";
export { createServer, type GameServer, type ServerOptions } from "./create-server.ts";

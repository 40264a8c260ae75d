import { once } from "node:events";
import { createServer as createHttpServer } from "node:http";
import type { AddressInfo } from "node:net";
import { matchMaker, Server } from "@colyseus/core";
import { WebSocketTransport } from "@colyseus/ws-transport";
import express from "express";
import { pino } from "pino";
import { WebSocket } from "ws";
import type { GameMap } from "../shared/map/game-map.ts";
import { BUILT_IN_MODES } from "../shared/modes/built-in.ts";
import { ROOM_NAME } from "../shared/protocol/room.ts";
import { defineMode } from "../shared/sim/define-mode.ts";
import type { Mode } from "../shared/sim/mode.ts";
import type { Host } from "./host.ts";
import { builtInMapNames, loadMaps } from "./maps/load.ts";
import { mapRoutes } from "./maps/routes.ts";
import { matchmakingRoutes } from "./matchmaking.ts";
import { PAGE_FOLDER } from "./package-paths.ts";
import { ReplayStore } from "./replays/store.ts";
import { MatchRoom } from "./room.ts";
import { resolveSettings, type Settings } from "./settings.ts";

export interface ServerOptions extends Partial<Settings> {
  /** The modes on offer, the default first. Without it, the built-in ones. */
  modes?: readonly Mode[];
  /** The maps on offer, the default first: maps, built-in names, files or folders. Without it, the built-in ones. */
  maps?: readonly (GameMap | string)[];
}

export interface GameServer {
  /** Where the page is, with the port that was really bound. */
  readonly url: string;
  /** Ends every room and stops listening. */
  close(): Promise<void>;
}

function byName<T extends { name: string }>(kind: string, items: readonly T[]): Map<string, T> {
  if (items.length === 0) throw new Error(`a server needs at least one ${kind}`);
  const named = new Map<string, T>();
  for (const item of items) {
    if (named.has(item.name)) throw new Error(`two ${kind}s are called ${item.name}: rename one`);
    named.set(item.name, item);
  }
  return named;
}

/** Starts a server. Colyseus's matchmaker is global, so a process runs one at a time. */
export async function createServer({
  modes = BUILT_IN_MODES,
  maps,
  ...given
}: ServerOptions = {}): Promise<GameServer> {
  const settings = resolveSettings(given);
  const log = pino({ level: settings.logLevel }, pino.destination(2));
  const host: Host = {
    settings,
    log,
    modes: byName("mode", modes.map(defineMode)),
    maps: byName(
      "map",
      (maps ?? builtInMapNames()).flatMap((map) => (typeof map === "string" ? loadMaps(map) : map)),
    ),
    replays: new ReplayStore(settings, log),
  };

  const app = express().disable("x-powered-by");
  app.get(["/healthz", "/readyz"], (_request, response) => void response.type("text").send("ok\n"));
  app.use(matchmakingRoutes(host), mapRoutes(host.maps), host.replays.routes(), express.static(PAGE_FOLDER));
  const http = createHttpServer(app);
  try {
    await once(http.listen(settings.port, settings.host), "listening");
  } catch (error) {
    const taken = (error as NodeJS.ErrnoException).code === "EADDRINUSE";
    throw taken ? new Error(`port ${settings.port} is taken: stop what uses it, or choose another with --port`) : error;
  }

  // Colyseus reads `WebSocket.OPEN` from the global when a client reconnects, and Node 20 has no such global.
  globalThis.WebSocket ??= WebSocket as unknown as typeof globalThis.WebSocket;
  const transport = new WebSocketTransport({ noServer: true }).attachToServer(http);
  const colyseus = new Server({ transport, greet: false, gracefullyShutdown: false, logger: log });
  class HostedRoom extends MatchRoom {
    protected readonly host = host;
  }
  colyseus.define(ROOM_NAME, HostedRoom).filterBy(["mode", "map", "open"]);
  await matchMaker.accept();

  const { port } = http.address() as AddressInfo;
  return {
    url: `http://${settings.host.includes(":") ? `[${settings.host}]` : settings.host}:${port}`,
    async close() {
      await colyseus.gracefullyShutdown(false);
      await host.replays.flush();
      http.close();
      http.closeAllConnections();
    },
  };
}

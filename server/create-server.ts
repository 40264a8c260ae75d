import { matchMaker } from "@colyseus/core";
import type { Express } from "express";
import { pino } from "pino";
import { builtInMapNames, loadMaps } from "../mapfiles/load.ts";
import type { GameMap } from "../shared/map/game-map.ts";
import { BUILT_IN_MODES } from "../shared/modes/built-in.ts";
import { defineMode } from "../shared/sim/define-mode.ts";
import type { Mode } from "../shared/sim/mode.ts";
import { AddressLimits } from "./guards/limits.ts";
import type { Host } from "./host.ts";
import { Metrics } from "./metrics.ts";
import { loadModeFiles } from "./modes/files.ts";
import { loadMode } from "./modes/load.ts";
import { type GameServer, startNode } from "./node/lifecycle.ts";
import { ReplayStore } from "./replays/store.ts";
import type { MatchResult } from "./results/result.ts";
import { Results } from "./results/results.ts";
import type { MatchRoom } from "./room/room.ts";
import { resolveSettings, type Settings } from "./settings.ts";

export interface ServerOptions extends Partial<Settings> {
  /** The modes on offer, the default first: modes, built-in names or files. Without it, the built-in ones. */
  modes?: readonly (Mode | string)[];
  /** The maps on offer, the default first: maps, built-in names, files or folders. Without it, the built-in ones. */
  maps?: readonly (GameMap | string)[];
  /** Adds the host's own routes. They come before the page, and cannot replace the game's routes. */
  express?(app: Express): unknown;
  /** Called at least once for each finished match. It may be async. If it throws or hangs, that is logged. */
  onResult?(result: MatchResult): unknown;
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

async function createHost(options: ServerOptions): Promise<Host> {
  const { modes = BUILT_IN_MODES, maps = builtInMapNames(), express, onResult, ...given } = options;
  const settings = resolveSettings(given);
  for (const [name, hook] of Object.entries({ express, onResult })) {
    if (hook !== undefined && typeof hook !== "function") throw new Error(`${name}: give a function`);
  }
  const { resultUrl: url, resultSecret: secret = settings.secret } = settings;
  const log = pino({ level: settings.logLevel }, pino.destination(2));
  const onWarning = (message: string): void => log.warn(message);
  const rooms = new Map<string, MatchRoom>();
  const loaded = await Promise.all(modes.map((mode) => (typeof mode === "string" ? loadMode(mode) : defineMode(mode))));
  return {
    settings,
    log,
    modes: byName("mode", loaded),
    maps: byName(
      "map",
      maps.flatMap((map) => (typeof map === "string" ? loadMaps(map, { onWarning }) : map)),
    ),
    replays: new ReplayStore(settings, log),
    results: new Results({ onResult, webhook: url && secret ? { url, secret } : undefined }, log),
    modeFiles: await loadModeFiles(loaded),
    addOwnRoutes: express,
    metrics: new Metrics(rooms),
    limits: new AddressLimits(settings),
    rooms,
    moving: new Set(),
    closing: false,
  };
}

let running: symbol | undefined;
/** A start that fails can leave Colyseus's matchmaker set up with this, and that is no other server's doing. */
let abandonedPresence: unknown = null;

const isMatchmakerInUse = (): boolean =>
  matchMaker.state !== undefined && matchMaker.state !== matchMaker.MatchMakerState.SHUTTING_DOWN;

/** Colyseus's matchmaker is global, and a second server would take it from under the first one's rooms. */
function checkProcessIsFree(): void {
  if (running) throw new Error("this process already runs a server: close it first, or use another process");
  if (!isMatchmakerInUse() || matchMaker.presence === abandonedPresence) return;
  throw new Error(
    "this process already runs a Colyseus server, whose rooms would break: start wrapworld in another process",
  );
}

/** Starts a server. A process runs one at a time. */
export async function createServer(options: ServerOptions = {}): Promise<GameServer> {
  checkProcessIsFree();
  const turn = Symbol();
  running = turn;
  // A server that is closed a second time must not free the process from under its successor.
  const release = (): void => {
    if (running === turn) running = undefined;
  };
  try {
    const node = await startNode(await createHost(options));
    return { url: node.url, close: () => node.close().then(release), drain: () => node.drain().then(release) };
  } catch (error) {
    abandonedPresence = isMatchmakerInUse() ? matchMaker.presence : null;
    release();
    throw error;
  }
}

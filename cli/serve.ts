import { networkInterfaces } from "node:os";
import { type Command, Option } from "commander";
import type { LoadOptions } from "../mapfiles/load.ts";
import type { GameServer } from "../server/node/lifecycle.ts";
import { ADDRESS_DEFAULTS, LOG_LEVELS, resolveSettings, type Settings } from "../server/settings.ts";
import { joinRepeats } from "./map.ts";
import { integerIn, numberIn, oneOf } from "./parsers.ts";
import { isWatched, restartOnChange } from "./watch.ts";

interface Flags extends Partial<Settings>, Pick<LoadOptions, "edges" | "solidLayer" | "solidFrom" | "spawnFrom"> {
  map?: string;
  mode?: string;
  watch?: boolean;
}
/** A restart should neither wait for the match nor go on with it under other rules. */
const WHEN_WATCHED: Partial<Settings> = { drainSeconds: 0, failover: false, reloadPages: true, logLevel: "warn" };

const DEFAULTS: Record<string, unknown> = { ...resolveSettings({}), ...ADDRESS_DEFAULTS, failover: "on" };
const PATCH_RATES = { auto: "auto", 15: 15, 30: 30 };

const flagOf = (setting: string): string => `--${setting.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
const variableOf = (flag: string): string => `WRAPWORLD_${flag.slice(2).toUpperCase().replaceAll("-", "_")}`;
const list = (text: string): string[] => text.split(/[\s,]+/).filter(Boolean);

function flag(flags: string, description: string, parse?: (text: string, earlier: never) => unknown): Option {
  const option = new Option(flags, description);
  const fallback = String(DEFAULTS[option.attributeName()] ?? "");
  if (fallback) option.description += ` (default: ${fallback})`;
  // An empty variable counts as unset, since that is how Compose passes one on that was not given.
  const names = [variableOf(`--${option.name()}`), ...(option.name() === "port" ? ["PORT"] : [])];
  const variable = names.find((name) => process.env[name]);
  if (variable) option.env(variable);
  return parse ? option.argParser(parse as (text: string) => unknown) : option;
}

/** Puts the chosen items first, in place of built-in ones of the same name. */
function chosenFirst<T extends { name: string }>(chosen: T[], builtIn: readonly T[]): T[] {
  return [...chosen, ...builtIn.filter(({ name }) => !chosen.some((item) => item.name === name))];
}

function announce({ url }: GameServer, { host }: Settings): void {
  const lines = [`wrapworld is serving at ${url}`];
  if (host === "0.0.0.0" || host === "::") {
    for (const { address, family, internal } of Object.values(networkInterfaces()).flatMap((all) => all ?? [])) {
      if (family === "IPv4" && !internal)
        lines.push(`Others on your network can open ${url.replace("127.0.0.1", address)}`);
    }
  } else if (host === DEFAULTS.host) lines.push("Only this machine can open it. To let others in, add --host 0.0.0.0");
  console.log(lines.join("\n"));
}

function stopOnSignals(server: GameServer): void {
  // A mode's own timers would keep the process alive. A signal may also come twice, from the terminal and from npm.
  const exit = (): never => process.exit(0);
  for (const signal of ["SIGINT", "SIGHUP"]) process.on(signal, () => void server.close().then(exit));
  process.on("SIGTERM", () => void server.drain().then(exit));
  // A promise that a mode leaves rejected cannot be traced to its room, and must not end all the others.
  process.on("unhandledRejection", (cause) => console.error("wrapworld: unhandled rejection:", cause));
}

async function serve({ map, mode, edges, solidLayer, solidFrom, spawnFrom, watch, ...given }: Flags): Promise<void> {
  const nameOf = (key: string): string => `${flagOf(key)} or ${variableOf(flagOf(key))}`;
  const settings = resolveSettings({ ...(watch && WHEN_WATCHED), ...given }, nameOf);
  if (watch && !isWatched()) return restartOnChange([mode, map]);
  // Imported here so that the other commands, and the report of a mistake, do not wait for Colyseus to load.
  const { builtInMapNames, loadMap, loadMaps } = await import("../mapfiles/load.ts");
  const { loadMode } = await import("../server/modes/load.ts");
  const { BUILT_IN_MODES } = await import("../shared/modes/built-in.ts");
  const onWarning = (message: string): void => console.error(`warning: ${message}`);
  const names = builtInMapNames();
  const maps = chosenFirst(
    loadMaps(map ?? names[0], { edges, solidLayer, solidFrom, spawnFrom, onWarning }),
    names.map((name) => loadMap(name)),
  );
  const modes = chosenFirst(mode ? [await loadMode(mode)] : [], BUILT_IN_MODES);
  const { createServer } = await import("../server/create-server.ts");
  const server = await createServer({ ...settings, maps, modes });
  stopOnSignals(server);
  announce(server, settings);
}

export function addServeCommand(program: Command): void {
  const command = program
    .command("serve")
    .description("serve the game and its page")
    .addHelpText("after", "\nEach flag is also a variable: --max-players is WRAPWORLD_MAX_PLAYERS. PORT works too.")
    .action(serve);
  const groups = {
    "Game:": [
      flag("--map <name|file|folder>", "the default map, or a folder of maps"),
      flag("--edges <rule>", "replace the map's edge rules").choices(["wrap", "clamp"]),
      flag("--solid-layer <name>", "the solid layer of a Tiled map"),
      flag("--solid-from <list>", "more that is solid in a Tiled map, such as layer:Trees,class:Rock", joinRepeats),
      flag("--spawn-from <list>", "the players' spawns in a Tiled map, such as class:Hero", joinRepeats),
      flag("--mode <name|file>", "the default mode: a built-in one, or a .js or .ts file"),
      new Option("--watch", "restart when the mode, its images or the map change"),
      flag("--page <folder>", "serve your own page from this folder"),
      flag("--bots <count>", "bots in each room, while seats are free", integerIn(0, 10_000)),
      flag("--max-players <count>", "seats in each room", integerIn(1, 10_000)),
      flag("--max-spectators <count>", "spectators in each room", integerIn(0, 10_000)),
      flag(
        "--view-radius <units>",
        "how far each client is told of others (default: 1100, or all of a small map in a room of up to 32)",
        numberIn(1),
      ),
      flag("--match-seconds <seconds>", "the length of a match (default: the mode's)", numberIn(1)),
      flag("--patch-rate <auto|15|30>", "patches a second; auto gives small rooms 30", oneOf(PATCH_RATES)),
      flag("--max-rewind-ms <ms>", "how far into the past a shot may be judged", numberIn(0, 1000)),
    ],
    "Node:": [
      flag("--port <port>", "the port to listen on; 0 takes a free one", integerIn(0, 65535)),
      flag("--host <address>", "the address to listen on; 0.0.0.0 for all"),
      flag("--max-rooms <count>", "rooms on this node", integerIn(1)),
      flag("--data-dir <folder>", "where replays are kept"),
      flag("--replay-megabytes <size>", "the most that replays may take; 0 records none", numberIn(0)),
      flag("--drain-seconds <seconds>", "how long matches may run on after SIGTERM", numberIn(0, 86_400)),
      flag("--failover <on|off>", "let matches go on when their node stops", oneOf({ on: true, off: false })),
      flag("--log-level <level>", "how much to log").choices(LOG_LEVELS),
      flag("--redis <url>", "share rooms with other nodes through this Redis"),
      flag("--public-address <host[/path]>", "where clients reach this node; /path alone keeps their host"),
    ],
    "Access:": [
      flag("--trust-proxy <addresses>", "believe X-Forwarded-For from these, separated by commas", list),
      flag("--origins <origins>", "the only other sites whose pages may connect (default: any)", list),
      flag("--secret <secret>", "let in only clients with a token signed with this"),
      flag("--monitor-password <password>", "serve the Colyseus monitor at /monitor/, behind this password"),
    ],
    "Results:": [
      flag("--result-url <url>", "post each finished match's result here"),
      flag("--result-secret <secret>", "sign posted results with this (default: --secret)"),
    ],
    "Limits on each address (the defaults are 20 times higher for loopback):": [
      flag("--joins-per-minute <count>", "joins and reconnections", integerIn(1)),
      flag("--rooms-per-minute <count>", "new rooms", integerIn(1)),
      flag("--rooms-per-address <count>", "open rooms that it made", integerIn(1)),
      flag("--sockets-per-address <count>", "connected players and spectators", integerIn(1)),
      flag("--requests-per-minute <count>", "HTTP requests", integerIn(1)),
      flag("--megabytes-per-minute <size>", "downloads: the page, maps and replays", integerIn(1)),
    ],
  };
  for (const [heading, options] of Object.entries(groups)) {
    for (const option of options) command.addOption(option.helpGroup(heading));
  }
}

import { type Command, Option } from "commander";
import type { LoadOptions } from "../server/maps/load.ts";
import type { Settings } from "../server/settings.ts";
import { integerIn, numberIn } from "./parsers.ts";

type Flags = Partial<Settings> & Pick<LoadOptions, "edges" | "solidLayer"> & { map?: string; mode?: string };

function flag(flags: string, description: string, parse?: (text: string) => unknown): Option {
  const option = new Option(flags, description);
  option.env(`WRAPWORLD_${option.name().toUpperCase().replaceAll("-", "_")}`);
  return parse ? option.argParser(parse) : option;
}

/** Puts the chosen items first, in place of built-in ones of the same name. */
function before<T extends { name: string }>(chosen: T[], builtIn: readonly T[]): T[] {
  return [...chosen, ...builtIn.filter(({ name }) => !chosen.some((item) => item.name === name))];
}

async function serve({ map, mode, edges, solidLayer, ...settings }: Flags): Promise<void> {
  // Imported here so that the other commands start without Colyseus.
  const { createServer } = await import("../server/create-server.ts");
  const { builtInMapNames, loadMap, loadMaps } = await import("../server/maps/load.ts");
  const { loadMode } = await import("../server/modes.ts");
  const { BUILT_IN_MODES } = await import("../shared/modes/built-in.ts");
  const onWarning = (message: string): void => console.error(`warning: ${message}`);
  const names = builtInMapNames();
  const server = await createServer({
    ...settings,
    maps: before(
      loadMaps(map ?? names[0], { edges, solidLayer, onWarning }),
      names.map((name) => loadMap(name)),
    ),
    modes: before(mode ? [await loadMode(mode)] : [], BUILT_IN_MODES),
  });
  console.log(`wrapworld is serving at ${server.url}`);
  for (const signal of ["SIGINT", "SIGTERM"])
    process.once(signal, () => void server.close().then(() => process.exit(0)));
}

export function addServeCommand(program: Command): void {
  if (process.env.PORT) process.env.WRAPWORLD_PORT ??= process.env.PORT;
  const command = program.command("serve").description("serve the game and its page").action(serve);
  for (const option of [
    flag("--port <port>", "the port to listen on; 0 takes a free one (default: 2567)", integerIn(0, 65535)),
    flag("--host <address>", "the address to listen on (default: 127.0.0.1)"),
    flag("--map <name|file|folder>", "the default map, or a folder of maps"),
    flag("--edges <rule>", "replace the map's edge rules").choices(["wrap", "clamp"]),
    flag("--solid-layer <name>", "the solid layer of a Tiled map"),
    flag("--mode <name|file>", "the default mode"),
    flag("--bots <count>", "bots in each room, while seats are free (default: 5)", integerIn(0, 10_000)),
    flag("--max-players <count>", "seats in each room (default: 16)", integerIn(1, 10_000)),
    flag("--view-radius <units>", "how far each client is told of others (default: 1100)", numberIn(100)),
    flag("--match-seconds <seconds>", "the length of a match (default: the mode's)", numberIn(1)),
    flag("--data-dir <folder>", "where replays are kept (default: wrapworld-data)"),
    flag("--replay-megabytes <size>", "the most that replays may take; 0 records none (default: 500)", numberIn(0)),
    flag("--log-level <level>", "how much to log (default: info)").choices([
      "debug",
      "info",
      "warn",
      "error",
      "silent",
    ]),
  ]) {
    command.addOption(option);
  }
}

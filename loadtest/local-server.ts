import { fork } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export interface LocalServerOptions {
  /** The script of the `wrapworld` command. */
  command: string;
  /** More arguments for Node. */
  nodeArguments?: string[];
  roomSize: number;
  /** As for `serve`. Without a map, a large room gets an open torus on which each player has about 30 in view. */
  map?: string;
  mode?: string;
  viewRadius?: number;
  /** More arguments for `serve`. */
  flags?: string[];
}

/** Square units for each player that put about 30 within the default view radius. */
const AREA_PER_PLAYER = 140_000;
/** Up to this many fit the server's default map. */
const SMALL_ROOM = 32;
/** Every bot comes from one address, and the test is of the machine, not of these. */
const LIMITS = [
  "max-rooms",
  "joins-per-minute",
  "rooms-per-minute",
  "sockets-per-address",
  "requests-per-minute",
  "megabytes-per-minute",
];
/** Ends the server when this process ends, however that happens, and does not keep one alive that failed to start. */
const LEASH = 'data:text/javascript,process.on("disconnect",()=>process.exit()).channel.unref()';

/** A map file's content: the torus that holds `players` at about 30 in view. */
export function torusFor(players: number) {
  const side = Math.round(Math.sqrt(players * AREA_PER_PLAYER));
  return { version: 1, width: side, height: side, edgeX: "wrap", edgeY: "wrap" } as const;
}

/** Runs `wrapworld serve` on a free loopback port, with a data folder that is removed when it stops. */
export async function startLocalServer(options: LocalServerOptions) {
  const { command, nodeArguments = [], roomSize, mode, viewRadius } = options;
  const folder = mkdtempSync(join(tmpdir(), "wrapworld-loadtest-"));
  let { map } = options;
  if (!map && roomSize > SMALL_ROOM) {
    map = join(folder, "torus.json");
    writeFileSync(map, JSON.stringify(torusFor(roomSize)));
  }
  const flags = {
    port: 0,
    bots: 0,
    "max-players": roomSize,
    "data-dir": folder,
    "log-level": "error",
    "view-radius": viewRadius,
    map,
    mode,
    ...Object.fromEntries(LIMITS.map((name) => [name, 1_000_000])),
  };
  const given = Object.entries(flags).flatMap(([name, value]) => (value === undefined ? [] : `--${name}=${value}`));
  // The shell's settings may name a real Redis or a secret, which a throwaway server must not pick up.
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith("WRAPWORLD_")));
  // Detached, it does not get the terminal's Ctrl-C, and so outlives the last reading.
  const child = fork(command, ["serve", ...given, ...(options.flags ?? [])], {
    env,
    execArgv: [...process.execArgv, ...nodeArguments, "--import", LEASH],
    detached: true,
    silent: true,
  });
  const exited = new Promise((resolve) => child.once("close", resolve));
  async function stop(): Promise<void> {
    child.kill("SIGKILL");
    await exited;
    rmSync(folder, { recursive: true, force: true });
  }

  let complaint = "";
  child.stderr?.setEncoding("utf8").on("data", (text: string) => {
    complaint = text;
  });
  const url = await new Promise<string | undefined>((resolve) => {
    child.stdout?.setEncoding("utf8").on("data", (text: string) => {
      const found = /http:\/\/\S+/.exec(text);
      if (found) resolve(found[0]);
    });
    void exited.then(() => resolve(undefined));
  });
  if (url) return { url, child, stop };
  await stop();
  throw new Error(`the local server did not start: ${complaint.replace(/^wrapworld: /, "")}`);
}

import { closeSync, existsSync, openSync, rmSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { type Command, InvalidArgumentError, Option } from "commander";
import { reportHtml } from "../loadtest/html.ts";
import { startLocalServer } from "../loadtest/local-server.ts";
import { BEHAVIOURS, type Behaviour, INPUT_FORMS, type InputForm } from "../loadtest/plan.ts";
import { type Moment, type Report, runTest } from "../loadtest/run.ts";
import { progressLine, summaryText } from "../loadtest/summary.ts";
import { THRESHOLDS, type ThresholdName, type Thresholds } from "../loadtest/thresholds.ts";
import { RECONNECT_SECONDS } from "../shared/protocol/room.ts";
import { integerIn, numberIn } from "./parsers.ts";

interface Flags extends Thresholds {
  players?: number;
  duration?: number;
  rampRate: number;
  behaviour: Behaviour[];
  input: InputForm;
  reconnectSeconds: number;
  sample: number;
  workers?: number;
  seed: number;
  delayMs: number;
  jitterMs: number;
  seams: boolean;
  token?: string;
  mode?: string;
  map?: string;
  room?: string;
  roomSize?: number;
  viewRadius?: number;
  findCapacity?: boolean;
  step?: number;
  json?: boolean;
  html?: string;
}

const DEFAULT_THRESHOLDS: Thresholds = { maxFailed: 0, maxDropped: 0, maxTeleports: 0, minTickRate: 28 };
/**
 * A server that keeps its tick rate may still answer too late to play on, so a search also limits this.
 * It is more than a full input buffer and a patch, which any stall of the generator leaves behind for a few seconds.
 */
const CAPACITY_ACK_MS = 400;
const PLAYERS_PER_WORKER = 250;
const MAX_ROOM_SIZE = 10_000;
const EXIT_CODES = { passed: 0, failed: 2, inconclusive: 3, interrupted: 130 };

function behaviourList(text: string): Behaviour[] {
  const names = text.split(",").map((name) => name.trim()) as Behaviour[];
  if (names.every((name) => BEHAVIOURS.includes(name))) return names;
  throw new InvalidArgumentError(`Give one or more of ${BEHAVIOURS.join(", ")}, with commas between.`);
}

function serverAddress(text: string): string {
  const full = (text.includes("://") ? text : `http://${text}`).replace(/^ws/, "http");
  const url = URL.canParse(full) ? new URL(full) : undefined;
  if (url?.protocol === "http:" || url?.protocol === "https:") return url.origin + url.pathname.replace(/\/$/, "");
  throw new InvalidArgumentError("Give the address of the game's page, such as http://localhost:2567.");
}

/** Finds out before a long test, not after it, that its report cannot be written. */
function checkWritable(file: string): void {
  const existed = existsSync(file);
  try {
    closeSync(openSync(file, "a"));
  } catch (error) {
    throw new Error(`cannot write ${file} (${(error as NodeJS.ErrnoException).code}): give --html another path`);
  }
  if (!existed) rmSync(file);
}

/** On a terminal one line is redrawn; a log gets a line every five seconds. */
function progress(): { show: (moment: Moment) => void; clear: () => void } {
  const { stderr } = process;
  const clear = (): void => void (stderr.isTTY && stderr.write("\r\x1b[K"));
  let faults = 0;
  let moments = 0;
  const show = (moment: Moment): void => {
    faults += moment.failed + moment.dropped + moment.teleports;
    const line = progressLine(moment, faults);
    clear();
    if (stderr.isTTY) stderr.write(line.slice(0, (stderr.columns || 80) - 1));
    else if (moments++ % 5 === 0) stderr.write(`${line}\n`);
  };
  return { show, clear };
}

function exitCode({ interrupted, capacity, verdict }: Report): number {
  if (interrupted) return EXIT_CODES.interrupted;
  return EXIT_CODES[capacity?.players === 0 && capacity.limitedBy === "generator" ? "inconclusive" : verdict];
}

async function loadtest(url: string | undefined, flags: Flags): Promise<void> {
  const { findCapacity, mode, map, viewRadius, token, seed, delayMs, jitterMs, seams, sample } = flags;
  const { players = findCapacity ? 2000 : 100, duration = findCapacity ? 10 : 30 } = flags;
  if (url && (flags.roomSize || viewRadius))
    throw new Error("--room-size and --view-radius set up the local server: leave them out, or leave out the URL");
  if (!url && flags.room) throw new Error("--room names a room on a running server: give its URL");
  if (flags.step && !findCapacity) throw new Error("--step belongs to --find-capacity: add that, or leave it out");
  if (flags.html) checkWritable(flags.html);
  const thresholds: Thresholds = findCapacity ? { maxAckMs: CAPACITY_ACK_MS + delayMs + 4 * jitterMs } : {};
  for (const name of Object.keys(THRESHOLDS) as ThresholdName[]) thresholds[name] = flags[name] ?? thresholds[name];
  const spareCores = Math.max(1, url ? availableParallelism() : availableParallelism() - 1);

  const interruption = new AbortController();
  // A second signal finds no handler, and ends the process at once.
  for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => interruption.abort());
  const { roomSize = Math.min(players, MAX_ROOM_SIZE) } = flags;
  const command = process.argv[1];
  const local = url ? undefined : await startLocalServer({ command, roomSize, mode, map, viewRadius });
  const { show, clear } = progress();
  const report = await runTest({
    ...(local ? { url: local.url } : { url: url as string, mode, map, roomId: flags.room, token }),
    ...{ players, seed, delayMs, jitterMs, seams, sample, thresholds },
    durationSeconds: duration,
    joinsPerSecond: flags.rampRate,
    behaviours: flags.behaviour,
    input: flags.input,
    reconnectSeconds: flags.reconnectSeconds,
    workers: flags.workers ?? Math.min(spareCores, Math.ceil(players / PLAYERS_PER_WORKER)),
    stepPlayers: findCapacity ? (flags.step ?? Math.ceil(players / 20)) : undefined,
    signal: interruption.signal,
    onMoment: flags.json && !process.stderr.isTTY ? undefined : show,
  }).finally(() => {
    clear();
    return local?.stop();
  });

  process.stdout.write(flags.json ? `${JSON.stringify(report)}\n` : summaryText(report));
  if (flags.html) writeFileSync(flags.html, reportHtml(report));
  process.exitCode = exitCode(report);
}

export function addLoadtestCommand(program: Command): void {
  const command = program
    .command("loadtest")
    .description("play a server with bots, and report how it held up")
    .argument("[url]", "the server to test; without it, a local one is started", serverAddress)
    .option("--players <count>", "bots (default: 100; with --find-capacity, up to 2000)", integerIn(1, 100_000))
    .option("--duration <seconds>", "time at full strength (default: 30; 10 for each step)", numberIn(0.1, 86_400))
    .option("--ramp-rate <count>", "joins a second", numberIn(0.1), 100)
    .addOption(
      new Option("--behaviour <names>", `dealt out in turn, from ${BEHAVIOURS.join(", ")}`)
        .argParser(behaviourList)
        .default(["wander", "seams", "fight"], "wander,seams,fight"),
    )
    .addOption(
      new Option("--input <form>", "stamped, as the client library sends it, or every-tick, as a plain SDK client does")
        .choices(INPUT_FORMS)
        .default("stamped"),
    )
    .option(
      "--reconnect-seconds <seconds>",
      "how long a bot tries to take its seat up again",
      numberIn(0, 600),
      RECONNECT_SECONDS,
    )
    .option("--sample <count>", "bots that decode and interpolate everything", integerIn(1), 10)
    .option("--workers <count>", "processes for the bots (default: one for 250, up to the cores)", integerIn(1, 256))
    .option("--seed <number>", "seeds the bots' choices", integerIn(0, 2 ** 31 - 1), 1)
    .option("--delay-ms <ms>", "added to each round trip", numberIn(0, 2000), 0)
    .option("--jitter-ms <ms>", "each message is held up to this much longer", numberIn(0, 1000), 0)
    .option("--no-seams", "draw without seam handling, to see the teleports that it prevents")
    .option("--mode <name>", "the mode to ask for; for the local server, a name or a file")
    .option("--map <name>", "the map to ask for; for the local server, a name or a file")
    .option("--room <id>", "join this room, not whichever the server gives")
    .addOption(new Option("--token <token>", "for a server that asks for one").env("WRAPWORLD_TOKEN"))
    .option(
      "--room-size <count>",
      "seats in the local server's rooms (default: all in one)",
      integerIn(1, MAX_ROOM_SIZE),
    )
    .option("--view-radius <units>", "the local server's view radius", numberIn(1))
    .option("--find-capacity", "add players step by step until a threshold breaks")
    .option("--step <count>", "players added in each step (default: a twentieth of --players)", integerIn(1))
    .option("--json", "print the report as one JSON object")
    .option("--html <file>", "also write the report as a page with charts")
    .action(loadtest);
  for (const name of Object.keys(THRESHOLDS) as ThresholdName[]) {
    const flag = `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)} <number>`;
    command.option(flag, `threshold for ${THRESHOLDS[name].label}`, numberIn(0), DEFAULT_THRESHOLDS[name]);
  }
}

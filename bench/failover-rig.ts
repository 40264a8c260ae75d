// Nodes on one Redis, on loopback, that the failover benchmark and the soak can kill and start again.
import { type ChildProcess, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import type { Readable } from "node:stream";
import { fileURLToPath } from "node:url";
import { startLocalServer } from "../loadtest/local-server.ts";

/** One line of a node's log. */
export interface Line {
  level: number;
  msg: string;
  [field: string]: unknown;
}

export interface RunningNode {
  url: string;
  child: ChildProcess;
  /** Sends the signal, and resolves when the process has gone. */
  stop(signal: NodeJS.Signals): Promise<void>;
  /** Megabytes of heap after a collection. */
  weigh(): Promise<number>;
}

const near = (path: string): URL => new URL(path, import.meta.url);

// The nodes run from the build, and need none of this process's loaders.
process.execArgv = [];

async function freePort(): Promise<number> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await new Promise((resolve) => server.close(resolve));
  return port;
}

/** A Redis that ends with this process. Without the program, the benchmark says so and ends. */
export async function startRedis(): Promise<{ url: string; stop(): void }> {
  if (spawnSync("redis-server", ["--version"]).error) {
    console.log("skipped, since it needs redis-server: apt-get install redis-server");
    process.exit();
  }
  const port = await freePort();
  const child = spawn("redis-server", ["--port", `${port}`, "--bind", "127.0.0.1", "--save", ""]);
  const stop = (): void => void child.kill("SIGKILL");
  process.on("exit", stop);
  for await (const line of createInterface(child.stdout)) if (line.includes("Ready to accept")) break;
  child.stdout.resume();
  return { url: `redis://127.0.0.1:${port}`, stop };
}

export class Nodes {
  readonly dataDir = mkdtempSync(join(tmpdir(), "wrapworld-bench-"));
  readonly running: RunningNode[] = [];
  /** The logs of all, past and present. */
  readonly log: Line[] = [];
  readonly #redisUrl: string;
  readonly #roomSize: number;
  readonly #flags: string[];
  readonly #ports: number[] = [];

  constructor(redisUrl: string, roomSize: number, flags: string[]) {
    this.#redisUrl = redisUrl;
    this.#roomSize = roomSize;
    this.#flags = flags;
  }

  /** Starts a node, on the port that it had before. */
  async start(at: number, flags: string[] = []): Promise<RunningNode> {
    this.#ports[at] ??= await freePort();
    const port = this.#ports[at];
    const own = [`--port=${port}`, `--public-address=127.0.0.1:${port}`, "--log-level=info"];
    const server = await startLocalServer({
      command: fileURLToPath(near("../dist/cli/main.js")),
      nodeArguments: ["--expose-gc", "--import", near("failover-probe.js").href],
      roomSize: this.#roomSize,
      flags: [`--redis=${this.#redisUrl}`, `--data-dir=${this.dataDir}`, ...own, ...this.#flags, ...flags],
    });
    const { url, child } = server;
    const closed = once(child, "close");
    createInterface(child.stderr as Readable).on("line", (text) => {
      // Anything else on standard error is a crash.
      this.log.push(text.startsWith('{"level"') ? JSON.parse(text) : { level: 60, msg: text });
    });
    this.running[at] = {
      url,
      child,
      async stop(signal) {
        child.kill(signal);
        await closed;
        await server.stop();
      },
      async weigh() {
        child.send("weigh");
        return (await once(child, "message"))[0];
      },
    };
    return this.running[at];
  }

  async close(): Promise<void> {
    await Promise.all(this.running.map((node) => node.stop("SIGKILL")));
    rmSync(this.dataDir, { recursive: true, force: true });
  }
}

// What docker-compose.yml would start, as local processes: its own variables and nginx templates, on loopback ports.
import { spawn } from "node:child_process";
import { createSocket } from "node:dgram";
import { once } from "node:events";
import { chmodSync, closeSync, mkdirSync, openSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { expect, vi } from "vitest";
import { run } from "./cli.ts";
import { freePort, statusOf } from "./hosting.ts";
import { pathOf } from "./programs.ts";

/** Has Compose validate and resolve the files, and gives each service's text, variables and mounted templates. */
export async function composeServices(folder, files, env) {
  // In place of any .env that the developer has.
  const blank = join(folder, "blank.env");
  writeFileSync(blank, "");
  const args = ["--env-file", blank, ...files.flatMap((file) => ["-f", file]), "config"];
  const { code, stdout, stderr } = await run(args, { command: [pathOf("compose")], env });
  expect({ code, stderr }).toEqual({ code: 0, stderr: "" });
  const blocks = /^services:\n((?: .*\n)+)/m.exec(stdout)[1].matchAll(/^ {2}([\w-]+):\n((?: {4}.*\n)+)/gm);
  return Object.fromEntries(
    [...blocks].map(([, name, text]) => {
      const variables = [...text.matchAll(/^ {6}([A-Z_]+): (['"]?)(.*)\2$/gm)].filter(
        ([, , , value]) => value !== "null",
      );
      const environment = Object.fromEntries(variables.map(([, key, , value]) => [key, value]));
      return [
        name,
        { text, environment, templates: text.match(/\/[^:\n]+\.template(?=:\/etc)|(?<=source: ).*\.template/g) },
      ];
    }),
  );
}

/** A DNS server that does not know a name the first time that it is asked, and then gives it the loopback address. */
export async function startDns() {
  const HEADER_BYTES = 12;
  const [FOUND, NO_SUCH_NAME] = [0x8180, 0x8183];
  // The name in the question, type A, class IN, one second to live, and four bytes of address.
  const ANSWER = Buffer.of(0xc0, HEADER_BYTES, 0, 1, 0, 1, 0, 0, 0, 1, 0, 4, 127, 0, 0, 1);
  const refused = [];
  const socket = createSocket("udp4", (query, { port, address }) => {
    const question = query.toString("latin1", HEADER_BYTES);
    const known = refused.includes(question);
    if (!known) refused.push(question);
    query.writeUInt16BE(known ? FOUND : NO_SUCH_NAME, 2);
    query.writeUInt16BE(Number(known), 6);
    socket.send(known ? [query, ANSWER] : query, port, address);
  });
  await once(socket.bind(0, "127.0.0.1"), "listening");
  return { address: `127.0.0.1:${socket.address().port}`, refused, stop: () => socket.close() };
}

/** Fills in the service's templates as the nginx image does, and runs nginx on them. */
export async function startNginx({ environment, templates }, folder, nodes, more = {}) {
  const [port, healthPort] = [await freePort(), await freePort()];
  const dir = join(folder, `nginx-${port}`);
  mkdirSync(dir);
  // Under root, the workers run as another user.
  chmodSync(folder, 0o755);
  const variables = {
    ...environment,
    LISTEN: environment.LISTEN.replace("8080", `127.0.0.1:${port}`),
    HEALTH_LISTEN: `127.0.0.1:${healthPort}`,
    NODE_A: new URL(nodes[0].url).host,
    NODE_B: new URL(nodes[1].url).host,
    // The nodes have addresses, so nothing is looked up.
    RESOLVER: "127.0.0.1",
    RUN_DIR: dir,
    ...more,
  };
  for (const template of templates) {
    const text = readFileSync(template, "utf8").replace(/\$\{(\w+)\}/g, (all, name) =>
      name in environment ? variables[name] : all,
    );
    writeFileSync(join(dir, basename(template, ".template")), text);
  }
  const logFile = join(dir, "output.log");
  const output = openSync(logFile, "a");
  chmodSync(logFile, 0o666);
  const child = spawn(pathOf("nginx"), ["-c", join(dir, "nginx.conf"), "-e", "stderr", "-g", "daemon off;"], {
    stdio: ["ignore", output, output],
  });
  closeSync(output);
  const exited = once(child, "exit");
  const log = () => readFileSync(logFile, "utf8");
  const stop = () => child.kill() && exited;
  const healthy = async () => expect(await statusOf(`http://127.0.0.1:${healthPort}/healthz`).catch(log)).toBe(200);
  await vi.waitFor(healthy, { timeout: 20_000 }).catch((error) => {
    stop();
    throw error;
  });
  return { port, log, stop };
}

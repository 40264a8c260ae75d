// The page through Vite, which reloads it on change, in front of a server that Node restarts on change.
// Arguments go to `wrapworld serve`; PORT is the page's.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer as createNetServer } from "node:net";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { createServer } from "vite";
import { root } from "./run.js";

async function freePort() {
  const probe = createNetServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address();
  await once(probe.close(), "close");
  return port;
}

const port = await freePort();
const target = `http://127.0.0.1:${port}`;
const vite = await createServer({
  configFile: join(root, "vite.config.ts"),
  server: {
    host: "127.0.0.1",
    port: Number(process.env.PORT ?? 2567),
    proxy: { "^/(api|matchmake)/": target, "^/.*[?&]sessionId=": { target, ws: true } },
  },
});
await vite.listen();

const serve = ["cli/main.ts", "serve", ...process.argv.slice(2), "--port", String(port)];
const game = spawn(process.execPath, ["--watch", "--watch-preserve-output", "--import", "tsx", ...serve], {
  cwd: root,
  // A restart should not wait for the match to end.
  env: { WRAPWORLD_DRAIN_SECONDS: "0", ...process.env },
  stdio: ["ignore", "pipe", "inherit"],
});
createInterface(game.stdout).on("line", (line) => {
  if (!line.includes(target)) return console.log(line);
  console.log(`wrapworld is serving at ${vite.resolvedUrls.local[0].replace(/\/$/, "")}`);
  vite.ws.send({ type: "full-reload" });
});

for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => game.kill("SIGINT"));
await once(game, "exit");
await vite.close();

import { spawn } from "node:child_process";
import { fileURLToPath } from "node:url";
import { ROOT } from "./cli.ts";
import { pathOf } from "./programs.ts";

/** What a suite passes to `describeWith` before it calls `launchFirefox`. */
export const FIREFOX = ["firefox", "xvfb", "unshare", "ip"];

const DRIVER = fileURLToPath(new URL("firefox-driver.ts", import.meta.url));

/**
 * Starts Firefox in a network namespace that has only loopback, so that its background requests go nowhere. Nothing
 * outside can reach it either, so `call` runs the commands of firefox-driver.ts in there, over a pipe.
 */
export async function launchFirefox() {
  const namespace = process.getuid() === 0 ? ["--net"] : ["--net", "--map-root-user"];
  const driver = [pathOf("xvfb"), "--auto-servernum", process.execPath, "--import", "tsx", DRIVER];
  const script = `"${pathOf("ip")}" link set lo up && exec "$@"`;
  // xvfb-run keeps descriptor 3 for itself, so the pipe is the next one.
  const stdio = ["ignore", "pipe", "pipe", "ignore", "ipc"];
  const child = spawn(pathOf("unshare"), [...namespace, "sh", "-c", script, "sh", ...driver], { cwd: ROOT, stdio });
  let output = "";
  for (const stream of [child.stdout, child.stderr]) {
    stream.on("data", (text) => {
      output += text;
    });
  }
  const exited = new Promise((resolve) => child.on("exit", resolve));
  const waiting = [];
  child.on("message", ({ id, ...answer }) => waiting[id](answer));

  async function answerTo(id) {
    const answered = new Promise((resolve) => {
      waiting[id] = resolve;
    });
    const { result, error } = await Promise.race([
      answered,
      exited.then(() => ({ error: `Firefox's driver exited: ${output}` })),
    ]);
    if (error) throw new Error(error);
    return result;
  }
  function call(command, ...args) {
    const id = waiting.length;
    child.send({ id, command, args });
    return answerTo(id);
  }

  await answerTo(0);
  return {
    call,
    /** Runs a function in the page. It and its argument travel as text. */
    evaluate: (work, argument) => call("evaluate", `(${work})(${JSON.stringify(argument)})`),
    async close() {
      if (child.connected) child.disconnect();
      await exited;
    },
  };
}

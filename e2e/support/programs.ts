import { accessSync, constants } from "node:fs";
import { delimiter, join } from "node:path";
import { describe, test } from "vitest";

function find(names) {
  const folders = [...(process.env.PATH ?? "").split(delimiter), "/usr/sbin"];
  return names
    .flatMap((name) => (name.includes("/") ? name : folders.map((folder) => join(folder, name))))
    .find((path) => {
      try {
        accessSync(path, constants.X_OK);
        return true;
      } catch {
        return false;
      }
    });
}

const PROGRAMS = {
  chromium: {
    names: [process.env.CHROMIUM, "chromium", "chromium-browser", "google-chrome"].filter(Boolean),
    install: "apt-get install chromium, or set CHROMIUM to its path",
  },
  firefox: { names: ["firefox-esr", "firefox"], install: "apt-get install firefox-esr libgl1-mesa-dri" },
  xvfb: { names: ["xvfb-run"], install: "apt-get install xvfb xauth" },
  unshare: { names: ["unshare"], install: "Linux, and apt-get install util-linux" },
  ip: { names: ["ip"], install: "apt-get install iproute2" },
  jsc: { names: ["jsc"], install: "apt-get install libjavascriptcoregtk-4.0-bin" },
  redis: { names: ["redis-server"], install: "apt-get install redis-server" },
  nginx: { names: ["nginx"], install: "apt-get install nginx-light" },
  openssl: { names: ["openssl"], install: "apt-get install openssl" },
  compose: { names: ["docker-compose"], install: "apt-get install docker-compose" },
  tmxrasterizer: { names: ["tmxrasterizer"], install: "apt-get install tiled" },
};

export const pathOf = (program) => find(PROGRAMS[program].names);

/** A suite that needs system programs. Without one it says what to install and is skipped, but fails when CI=true. */
export function describeWith(programs, title, suite) {
  const missing = programs.filter((program) => !pathOf(program));
  if (missing.length === 0) return describe(title, suite);
  const advice = missing.map((program) => `needs ${program}: ${PROGRAMS[program].install}`).join("; ");
  if (process.env.CI === "true") {
    return test(title, () => {
      throw new Error(advice);
    });
  }
  process.stderr.write(`Skipping "${title}", which ${advice}\n`);
  return describe.skip(`${title} (${advice})`, suite);
}

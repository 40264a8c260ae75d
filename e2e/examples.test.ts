import { copyFileSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, onTestFinished, test } from "vitest";
import { connect } from "wrapworld/client";
import { launchBrowser } from "./support/browser.ts";
import { run, serve, tsc } from "./support/cli.ts";
import { installPacked } from "./support/packed.ts";
import { describeWith } from "./support/programs.ts";

const EXAMPLES = "node_modules/wrapworld/examples";
let project;

beforeAll(async () => {
  project = await installPacked();
}, 180_000);

/** The options that run the installed command from the project's folder. */
const installed = () => ({ command: [process.execPath, join(project, "node_modules/.bin/wrapworld")], cwd: project });

/** Serves until the test ends. */
async function serveInstalled(args) {
  const server = await serve(args, installed());
  onTestFinished(() => server.stop());
  return server.url;
}

async function joinAs(name, url) {
  const session = await connect(url, { name });
  onTestFinished(() => session.leave());
  return session;
}

test("tag is under 80 lines", () => {
  expect(readFileSync(join(project, EXAMPLES, "tag.js"), "utf8").split("\n").length).toBeLessThan(80);
});

test("the published types compile as strict TypeScript, with their libraries' types checked too", async () => {
  const files = ["shared", "server", "client"].map((entry) => {
    writeFileSync(join(project, `${entry}.ts`), `export * from "wrapworld/${entry}";`);
    return `${entry}.ts`;
  });
  const flags = ["--strict", "--noEmit", "--skipLibCheck", "false", "--module", "nodenext", "--target", "es2023"];
  expect(await tsc([...flags, ...files], project)).toMatchObject({ code: 0, stdout: "" });
});

test.each(["cells", "cycles", "maze", "jump"])(
  "%s, as installed, plays to a result that its replay repeats",
  async (name) => {
    const mode = ["--mode", `${EXAMPLES}/${name}.js`];
    const url = await serveInstalled([...mode, "--bots", "3", "--match-seconds", "2", "--data-dir", name]);
    const { state } = await joinAs("Ada", url);
    await expect.poll(() => state.phase).toBe("finished");
    await expect.poll(async () => (await fetch(`${url}/api/replays`)).json()).toMatchObject([{ mode: name }]);
    const folder = join(project, name, "replays");
    const file = readdirSync(folder).find((entry) => entry.endsWith(".replay"));
    const verified = await run(["replay", "verify", join(folder, file), ...mode], installed());
    expect(verified).toMatchObject({ code: 0, stdout: expect.stringContaining("complete") });
  },
);

test("a copy of tag, served with --mode, plays to a result", async () => {
  copyFileSync(join(project, EXAMPLES, "tag.js"), join(project, "my-mode.js"));
  const url = await serveInstalled(["--mode", "./my-mode.js", "--bots", "2", "--match-seconds", "2"]);
  const { state } = await joinAs("Ada", url);
  await expect.poll(() => state.phase).toBe("finished");
  const scores = [...state.scores.values()];
  expect(scores.map(({ name }) => name)).toContain(state.info.get("It"));
  // Two seconds, in each of which the two who are not it score.
  expect(scores.reduce((sum, { score }) => sum + score, 0)).toBe(4);
});

describeWith(["chromium"], "the custom page", () => {
  test("joins, draws its player, and steers it on the server", async () => {
    const page = ["--page", `${EXAMPLES}/page`];
    const url = await serveInstalled([...page, "--mode", "roam", "--bots", "0", "--view-radius", "100000"]);
    const { state } = await joinAs("Watcher", url);
    const browser = await launchBrowser();
    onTestFinished(() => browser.close());
    const tab = await browser.newPage({ viewport: { width: 640, height: 480 } });
    const errors = [];
    tab.on("pageerror", (error) => errors.push(error.message));
    tab.on("console", (message) => message.type() === "error" && errors.push(message.text()));
    await tab.goto(`${url}/?name=Bo`);
    await expect.poll(() => tab.textContent("#status")).toContain("Bo: 0");
    const centre = () => [...document.querySelector("canvas").getContext("2d").getImageData(320, 240, 1, 1).data];
    await expect.poll(() => tab.evaluate(centre)).toEqual([0x00, 0x72, 0xb2, 255]);

    const bo = [...state.players.values()].find(({ name }) => name === "Bo");
    const startX = bo.x;
    await tab.keyboard.down("ArrowRight");
    await expect.poll(() => bo.vx > 0 || bo.x !== startX).toBe(true);
    expect(errors).toEqual([]);
  });
});

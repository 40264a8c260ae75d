import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const entry = (name: string): string => fileURLToPath(new URL(`./${name}/index.ts`, import.meta.url));

export default defineConfig({
  resolve: {
    alias: {
      "wrapworld/shared": entry("shared"),
      "wrapworld/server": entry("server"),
      "wrapworld/client": entry("client"),
    },
  },
  test: {
    testTimeout: 60_000,
    hookTimeout: 60_000,
    expect: { poll: { timeout: 20_000, interval: 25 } },
    projects: [
      {
        extends: true,
        test: {
          name: "unit",
          include: ["**/*.test.ts"],
          exclude: ["e2e", "examples/starter", "node_modules", "dist"],
          // Node's own loader, and one process for many files, halve the time: Vite's loader makes each use of an
          // import a call, which hot loops feel. So a unit test cannot mock a module, and must undo what it changes.
          isolate: false,
          execArgv: ["--import", "tsx"],
          experimental: { viteModuleRunner: false, nodeLoader: false },
        },
      },
      // Real processes and browsers keep real time, so they run after the tests that saturate a core.
      { extends: true, test: { name: "e2e", include: ["e2e/**/*.test.ts"], sequence: { groupOrder: 1 } } },
    ],
  },
});

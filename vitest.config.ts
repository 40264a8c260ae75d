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
        test: { name: "unit", include: ["**/*.test.ts"], exclude: ["e2e", "node_modules", "dist"], maxWorkers: 2 },
      },
      // Real processes and browsers keep real time, so they run after the tests that saturate a core.
      {
        extends: true,
        test: { name: "e2e", include: ["e2e/**/*.test.ts"], maxWorkers: 2, sequence: { groupOrder: 1 } },
      },
    ],
  },
});

import { defineConfig } from "vite";

/** With `--mode library`: `wrapworld/client` as one module beside the page, for custom pages that have no bundler. */
const library = {
  emptyOutDir: false,
  lib: { entry: "index.ts", formats: ["es" as const], fileName: "wrapworld-client" },
};

export default defineConfig(({ mode }) => ({
  root: "client",
  // Relative addresses keep the page working under a proxy's path prefix.
  base: "./",
  logLevel: "warn",
  build: {
    outDir: "../dist/page",
    emptyOutDir: true,
    chunkSizeWarningLimit: 1000,
    ...(mode === "library" ? library : {}),
  },
}));

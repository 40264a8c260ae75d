import { defineConfig } from "vite";

export default defineConfig({
  root: "client",
  // Relative addresses keep the page working under a proxy's path prefix.
  base: "./",
  logLevel: "warn",
  build: { outDir: "../dist/page", emptyOutDir: true, chunkSizeWarningLimit: 1000 },
});

import { readFile } from "node:fs/promises";
import type { ServerResponse } from "node:http";
import { extname, join } from "node:path";
import { promisify } from "node:util";
import { gzip } from "node:zlib";
import express, { Router } from "express";
import { PAGE_FOLDER } from "../../mapfiles/package-paths.ts";

const ASSETS_FOLDER = join(PAGE_FOLDER, "assets");
const COMPRESSIBLE = /^[\w-][\w.-]*\.(?:js|css|svg)$/;

const compressed = new Map<string, Promise<Buffer>>();

/** An asset's name holds the hash of its content, so it is compressed once and kept for ever. */
async function gzippedAsset(name: string): Promise<Buffer | undefined> {
  if (!compressed.has(name)) compressed.set(name, readFile(join(ASSETS_FOLDER, name)).then(promisify(gzip)));
  try {
    return await compressed.get(name);
  } catch {
    // Or requests for names that do not exist would fill the cache.
    compressed.delete(name);
    return undefined;
  }
}

/** Serves the built page, behind the host's own if there is one. */
export function pageRoutes(ownFolder: string | undefined): Router {
  const router = Router();
  // The policy was written for the stock page. A host's own page may need inline scripts, or other sites.
  const setHeaders = (response: ServerResponse): void => response.removeHeader("Content-Security-Policy");
  if (ownFolder) router.use(express.static(ownFolder, { setHeaders }));
  return router
    .get("/assets/:name", async (request, response, next) => {
      const { name } = request.params;
      response.vary("Accept-Encoding");
      if (!COMPRESSIBLE.test(name) || request.acceptsEncodings("gzip") !== "gzip") return next();
      const bytes = await gzippedAsset(name);
      if (!bytes) return next();
      response.set({ "Content-Encoding": "gzip", "Cache-Control": "public, max-age=31536000, immutable" });
      response.type(extname(name)).set("Content-Length", String(bytes.length)).end(bytes);
    })
    .use("/assets", express.static(ASSETS_FOLDER, { immutable: true, maxAge: "1y", redirect: false }))
    .use(express.static(PAGE_FOLDER, { redirect: false }));
}

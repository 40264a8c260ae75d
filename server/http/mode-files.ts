import { createHash } from "node:crypto";
import type { RequestHandler } from "express";
import type { ModeFile } from "../modes/files.ts";

/** The files were all read at the start, and a request only picks from them: it never comes near the file system. */
export function modeFileRoutes(files: ReadonlyMap<string, ModeFile>): RequestHandler {
  const tagged = new Map(
    [...files].map(([path, file]) => [
      `/${path}`,
      { ...file, tag: createHash("sha256").update(file.bytes).digest("base64url") },
    ]),
  );
  return ({ method, path }, response, next) => {
    const file = method === "GET" || method === "HEAD" ? tagged.get(path) : undefined;
    if (!file) return next();
    // A file keeps its name when its author changes it.
    response.type(file.type).set({ "Cache-Control": "no-cache", ETag: `"${file.tag}"` });
    response.send(file.bytes);
  };
}

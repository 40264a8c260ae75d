import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { init, parse } from "es-module-lexer";

export const isTypeScript = (path: string): boolean => /\.[cm]?ts$/.test(path);

async function read(url: URL): Promise<string> {
  if (url.protocol === "data:") return (await fetch(url)).text();
  const path = fileURLToPath(url);
  const text = readFileSync(path, "utf8");
  if (!isTypeScript(path)) return text;
  const { transform } = await import("esbuild");
  return (await transform(text, { loader: "ts" })).code;
}

/** A custom movement's module as JavaScript that a browser can load by itself. */
export async function movementSource(modeName: string, module: URL | string): Promise<string> {
  const source = await read(new URL(module));
  await init;
  const [[first]] = parse(source);
  if (!first) return source;
  throw new Error(
    `mode ${modeName} cannot use its movement ${module}: the page loads that one file, so remove ${source.slice(first.ss, first.se)}`,
  );
}

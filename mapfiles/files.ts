import { readdirSync, readFileSync, type Stats, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { parseJson } from "../shared/map/file/json.ts";
import type { ParsedFile } from "../shared/map/file/parsed-file.ts";
import { Allowance, LIMITS, MEGABYTE } from "./limits.ts";
import { checkSizes } from "./size-check.ts";
import { decodeText } from "./text.ts";
import { parseTiledXml } from "./tiled/xml.ts";

export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

/** Runs `read`, and puts `place` before the message of any error. */
export function prefixErrors<T>(place: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof Error) || error instanceof TypeError) throw error;
    throw new Error(`${place}: ${error.message}`, { cause: error });
  }
}

/** The form in which Windows and macOS compare file names. */
const folded = (name: string): string => name.normalize().toLowerCase();

/** Reads a map and the files that it names, within one map's limits. */
export class MapFiles {
  readonly warn: (message: string) => void;
  readonly #found = new Map<string, string | undefined>();
  readonly #listings = new Map<string, Map<string, string>>();
  readonly #count = new Allowance(LIMITS.files, `the map names over ${LIMITS.files} files: use fewer`);
  readonly #text = new Allowance(
    LIMITS.textBytes,
    `a map and its tilesets may take ${LIMITS.textBytes / MEGABYTE} MB, and this is larger: use compressed tile layers`,
  );
  readonly #images = new Allowance(
    LIMITS.imageBytes,
    `a map's images may take ${LIMITS.imageBytes / MEGABYTE} MB in all: use smaller ones`,
  );

  constructor(warn: (message: string) => void) {
    this.warn = warn;
  }

  /** The file that `owner` names, found as it would be on the machine where the map was drawn. */
  find(owner: string, reference: string): string | undefined {
    const path = reference.replaceAll("\\", "/");
    const key = `${owner}\0${path}`;
    if (!this.#found.has(key)) {
      this.#count.spend(1);
      const beside = /^(?:[a-z]:)?\//i.test(path) ? basename(path) : path;
      this.#found.set(key, this.#match(resolve(dirname(owner), path)) ?? this.#match(resolve(dirname(owner), beside)));
    }
    return this.#found.get(key);
  }

  #match(path: string): string | undefined {
    const rest: string[] = [];
    let found = path;
    // No file system takes a longer path.
    if (path.length > 4096) return undefined;
    for (; !statOf(found) && dirname(found) !== found; found = dirname(found)) rest.unshift(basename(found));
    for (const part of rest) {
      const entry = this.#listing(found).get(folded(part));
      if (entry === undefined) return undefined;
      found = join(found, statOf(join(found, part)) ? part : entry);
    }
    return statOf(found)?.isFile() ? found : undefined;
  }

  /** Empty for a folder that cannot be listed. */
  namesIn(folder: string): string[] {
    return [...this.#listing(folder).values()];
  }

  #listing(folder: string): Map<string, string> {
    let listing = this.#listings.get(folder);
    if (!listing) {
      try {
        listing = new Map(readdirSync(folder).map((entry) => [folded(entry), entry]));
      } catch {
        listing = new Map();
      }
      this.#listings.set(folder, listing);
    }
    return listing;
  }

  #read(file: string, allowance: Allowance): Buffer {
    const stats = statOf(file);
    // A pipe or a device has no size to check, and may never end.
    if (!stats?.isFile()) throw new Error("this is not an ordinary file: give a map file");
    allowance.spend(stats.size);
    try {
      return readFileSync(file);
    } catch (error) {
      throw new Error(`the file cannot be read (${(error as NodeJS.ErrnoException).code}): check its permissions`);
    }
  }

  /** The content tells XML from JSON, whatever the extension says. */
  parse(file: string, warn = this.warn): ParsedFile {
    const { text, doubt } = decodeText(this.#read(file, this.#text));
    if (doubt) warn(doubt);
    try {
      const isXml = text.trimStart().startsWith("<");
      checkSizes(text, isXml);
      return isXml ? parseTiledXml(text) : parseJson(text);
    } catch (error) {
      // In Shift JIS, half of a character can be a backslash.
      if (doubt) (error as Error).message += ` (${doubt})`;
      throw error;
    }
  }

  image(file: string): Buffer {
    return this.#read(file, this.#images);
  }
}

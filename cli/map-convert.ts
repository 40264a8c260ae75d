import { existsSync, statSync } from "node:fs";
import { type Command, Option } from "commander";
import { inspectMap, type LoadOptions } from "../server/maps/load.ts";
import { formatMap } from "../shared/map/file.ts";
import { writeOutFile } from "./out-file.ts";

type Flags = Pick<LoadOptions, "edges" | "solidLayer"> & { out?: string };

/** A Tiled file holds work that a native map does not, so it is never replaced. */
function checkTarget(source: string, out: string): void {
  if (/\.t(?:mx|mj|sx|sj|x|j)$/i.test(out)) {
    throw new Error(
      `${out} is named as a Tiled file, and the result is a native map: give --out a name ending in .json`,
    );
  }
  if (!existsSync(out) || !statSync(out).isFile() || statSync(out).size === 0) return;
  const [from, to] = [source, out].map((file) => statSync(file, { throwIfNoEntry: false, bigint: true }));
  if (from?.ino === to?.ino && from?.dev === to?.dev) {
    throw new Error(`--out is the file being converted, ${out}: give another name`);
  }
  let native = false;
  try {
    native = inspectMap(out).format === "native";
  } catch {
    // Whatever it is, it is not an earlier result.
  }
  if (!native) throw new Error(`${out} exists and is not a native map: remove it, or give --out another name`);
}

function convert(source: string, { out, ...options }: Flags): void {
  const { map, format, notes, warnings } = inspectMap(source, options);
  if (out === undefined) process.stdout.write(formatMap(map));
  else {
    checkTarget(source, out);
    writeOutFile(out, formatMap(map));
  }
  // Standard output may be the map itself.
  const say = out === undefined ? console.error : console.log;
  for (const note of notes) say(note);
  for (const warning of warnings) console.error(`warning: ${warning}`);
  if (out !== undefined) say(`Wrote ${out}.`);
  if (format === "tiled")
    say("The tile art stays behind: a native map is drawn in plain colours. To keep the art, serve the Tiled file.");
}

export function addConvertCommand(mapCommand: Command): void {
  mapCommand
    .command("convert")
    .description("write a Tiled map, or any other, in the native format")
    .argument("<file>", "a map file, or the name of a built-in map")
    .option("--out <file>", "where to write it (default: standard output)")
    .addOption(new Option("--edges <rule>", "replace the map's edge rules").choices(["wrap", "clamp"]))
    .option("--solid-layer <name>", "the solid layer of a Tiled map")
    .action(convert);
}

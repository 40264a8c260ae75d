import { type Command, InvalidArgumentError, Option } from "commander";
import { CAVE_LIMITS } from "../shared/map/generate.ts";
import { GRID_KINDS } from "../shared/map/terrain.ts";
import { check, convert, generate, path, render } from "./map-actions.ts";
import { integerIn, numberIn } from "./parsers.ts";

function columnAndRow(text: string): [number, number] {
  const found = /^\s*(-?\d+)\s*,\s*(-?\d+)\s*$/.exec(text);
  if (!found) throw new InvalidArgumentError("Give COLUMN,ROW, counted from 0, such as 3,7.");
  return [Number(found[1]), Number(found[2])];
}

/** For a flag that takes a list, and may be given more than once. */
export function joinRepeats(list: string, earlier?: string): string {
  return earlier === undefined ? list : `${earlier},${list}`;
}

function edgeOption(flag: string, description: string): Option {
  return new Option(`${flag} <rule>`, description).choices(["wrap", "clamp"]);
}

/** A command that reads one map. */
function reader(parent: Command, name: string, description: string): Command {
  return parent
    .command(name)
    .description(description)
    .argument("<file>", "a native or Tiled map file, or the name of a built-in map")
    .addOption(edgeOption("--edges", "replace the map's edge rules"))
    .option("--solid-layer <name>", "the one solid layer of a Tiled map")
    .option(
      "--solid-from <list>",
      "more that is solid in a Tiled map, such as layer:Trees,class:Rock,property:blocked",
      joinRepeats,
    )
    .option(
      "--spawn-from <list>",
      "the players' spawns in a Tiled map, such as class:Hero or layer:Starts",
      joinRepeats,
    );
}

export function addMapCommands(program: Command): void {
  const map = program.command("map").description("generate, check, search, draw and convert maps");
  const { minCellSize, maxShare, maxSpawns } = CAVE_LIMITS;

  map
    .command("generate")
    .description("make a cave from a seed")
    .addOption(new Option("--grid <kind>", "the shape of the cells").choices(GRID_KINDS).makeOptionMandatory())
    .requiredOption("--columns <count>", "cells across", integerIn(1))
    .requiredOption("--rows <count>", "cells down", integerIn(1))
    .requiredOption("--seed <number>", "the same seed gives the same cave", integerIn(-(2 ** 31), 2 ** 32 - 1))
    .requiredOption("--out <file>", "the map file to write")
    .addOption(edgeOption("--edges", "the rule for all edges").default("wrap"))
    .addOption(edgeOption("--edge-x", "the rule for the left and right edges alone"))
    .addOption(edgeOption("--edge-y", "the rule for the top and bottom edges alone"))
    .option("--cell-size <units>", "the narrowest passage (default: square 48, hex 36, tri 40)", numberIn(minCellSize))
    .option("--solid <share>", "how much begins as rock (default: 0.3)", numberIn(0, maxShare))
    .option("--slow <share>", "how much is slow ground (default: 0.08)", numberIn(0, maxShare))
    .option("--spawns <count>", "how many spawns (default: 16, or fewer on a small map)", integerIn(0, maxSpawns))
    .option("--json", "write the new map's figures as one JSON object")
    .action(generate);

  reader(map, "check", "show how a map was read, and warn of what would spoil a match")
    .option("--full", "test the width of passages even on a map so large that it takes minutes")
    .option("--strict", "exit with 1 if there is a warning")
    .option("--json", "write the result as one JSON object")
    .action(check);

  reader(map, "path", "find a cheapest path between two cells")
    .requiredOption("--from <column,row>", "the first cell, counted from 0,0", columnAndRow)
    .requiredOption("--to <column,row>", "the last cell", columnAndRow)
    .option("--json", "write the result as one JSON object")
    .action(path);

  reader(map, "render", "draw a map as SVG")
    .requiredOption("--out <file>", "the SVG file to write")
    .option("--repeat <count>", "draw this many periods along each axis that wraps (default: 1)", integerIn(1, 8))
    .option("--no-art", "draw a Tiled map in plain colours, and not over its art")
    .action(render);

  reader(map, "convert", "write a Tiled map, or any other, in the native format")
    .option("--out <file>", "where to write it (default: standard output)")
    .action(convert);
}

#!/usr/bin/env node
import { readFileSync } from "node:fs";
import { Command, CommanderError } from "commander";
import { MANIFEST_FILE } from "../mapfiles/package-paths.ts";
import { addInitCommand } from "./init.ts";
import { addLoadtestCommand } from "./loadtest.ts";
import { addMapCommands } from "./map.ts";
import { addReplayCommands } from "./replay.ts";
import { addServeCommand } from "./serve.ts";

/** A mistake is one line, whatever a file name or a library put in its message. */
function report(message: string): void {
  const line = message.replace(/^error: /, "").replace(/\s*[\p{Cc}\p{Zl}\p{Zp}]+\s*/gu, " ");
  process.stderr.write(`wrapworld: ${line.trim()}\n`);
}

const program = new Command("wrapworld")
  .description("An authoritative multiplayer game server for 2D worlds whose edges wrap or clamp.")
  .version(JSON.parse(readFileSync(MANIFEST_FILE, "utf8")).version)
  .configureOutput({ outputError: (message) => report(`${message.trim()} (see --help)`) })
  .exitOverride();

addServeCommand(program);
addInitCommand(program);
addLoadtestCommand(program);
addMapCommands(program);
addReplayCommands(program);

try {
  await program.parseAsync();
} catch (error) {
  if (!(error instanceof CommanderError)) report(error instanceof Error ? error.message : String(error));
  process.exitCode = error instanceof CommanderError ? error.exitCode : 1;
}

import type { Command } from "commander";

export function addLoadtestCommand(_program: Command): void {}

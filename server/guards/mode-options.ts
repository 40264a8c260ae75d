import type { Logger } from "pino";
import type { Mode } from "../../shared/sim/mode.ts";
import { BadData, outputOf, plainCopy, refusalOfData } from "./client-data.ts";

const isObject = (value: unknown): value is object =>
  typeof value === "object" && value !== null && !Array.isArray(value);

function overridden(asked: unknown, signed: unknown): unknown {
  if (signed == null) return asked;
  if (asked != null && isObject(signed) && !isObject(asked)) throw new BadData("must be an object");
  return isObject(signed) ? { ...(asked as object | undefined), ...signed } : signed;
}

/** A player's `options`: those that it asked for, overridden by its token's, and then checked by the mode. */
export async function checkOptions(mode: Mode, asked: unknown, signed: unknown, log: Logger): Promise<unknown> {
  // A site may sign one token for every mode, and a page may send the same options to each.
  if (!mode.options || (asked == null && signed == null)) return undefined;
  try {
    return outputOf(await mode.options["~standard"].validate(plainCopy(overridden(asked, signed))));
  } catch (error) {
    const report = (err: unknown): void => log.error({ err, mode: mode.name }, "the mode's options schema failed");
    throw refusalOfData("The option options", error, report);
  }
}

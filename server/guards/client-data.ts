// What a client tells a mode, in a message or in its join options: first the limits, then the mode's own schema.
import type { StandardSchemaV1 } from "@standard-schema/spec";
import { Refusal } from "./refusal.ts";

/** As JSON in UTF-8. That holds a line of 250 characters in any script. */
export const MAX_DATA_BYTES = 1024;
/** Levels of arrays and objects. */
export const MAX_DATA_DEPTH = 4;
/** A schema's message may quote the data. */
const MAX_ISSUE_LENGTH = 200;

/** Why data cannot be taken. Its message completes a sentence that begins with the data's name. */
export class BadData extends Error {}

export const tooDeep = (): BadData => new BadData(`is nested more than ${MAX_DATA_DEPTH} levels deep`);
export const notPlain = (): BadData =>
  new BadData("holds something other than text, finite numbers, booleans, null, arrays and plain objects");
/** Code that copies an object key by key would take it for the prototype. */
export const reservedKey = (): BadData => new BadData("has a key called __proto__");

function checkShape(value: unknown, depth: number): void {
  if (value == null || typeof value === "string" || typeof value === "boolean" || Number.isFinite(value)) return;
  const isPlain = Array.isArray(value) || [Object.prototype, null].includes(Object.getPrototypeOf(value));
  if (!isPlain) throw notPlain();
  if (depth === MAX_DATA_DEPTH) throw tooDeep();
  if (Object.hasOwn(value, "__proto__")) throw reservedKey();
  for (const part of Object.values(value)) checkShape(part, depth + 1);
}

/** A copy by way of JSON, so that a mode is given exactly what it will be given again from a replay. */
export function plainCopy(value: unknown): unknown {
  if (value === undefined) return undefined;
  checkShape(value, 0);
  const json = JSON.stringify(value);
  if (Buffer.byteLength(json) > MAX_DATA_BYTES) throw new BadData(`is over ${MAX_DATA_BYTES} bytes as JSON`);
  return JSON.parse(json);
}

function describe({ path = [], message }: StandardSchemaV1.Issue): string {
  const keys = path.map((step) => String(typeof step === "object" ? step.key : step));
  const place = keys.length > 0 ? ` at ${keys.join(".")}` : "";
  return `is not valid${place}: ${message}`.slice(0, MAX_ISSUE_LENGTH);
}

/** What a schema made of some data. Throws `BadData` if it turned the data down, or made what cannot be recorded. */
export function outputOf(result: StandardSchemaV1.Result<unknown>): unknown {
  if (result.issues) throw new BadData(describe(result.issues[0]));
  try {
    return plainCopy(result.value);
  } catch (error) {
    throw new BadData(`${(error as Error).message}, once the mode's schema has read it`);
  }
}

/** The answer to whoever sent `subject`. Anything but `BadData` is a fault in the mode, and goes to `onFault`. */
export function refusalOfData(subject: string, error: unknown, onFault: (err: unknown) => void): Refusal {
  if (error instanceof BadData) return new Refusal("bad-request", `${subject} ${error.message}.`);
  onFault(error);
  return new Refusal("bad-request", `${subject} could not be checked. The server's log has the cause.`);
}

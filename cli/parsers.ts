import { InvalidArgumentError } from "commander";

/** A flag parser for numbers from `min` to `max`. */
export function numberIn(min: number, max = Number.MAX_SAFE_INTEGER, kind = "number"): (text: string) => number {
  return (text) => {
    const value = text.trim() === "" ? Number.NaN : Number(text);
    if (value >= min && value <= max && (kind === "number" || Number.isInteger(value))) return value;
    const range = max === Number.MAX_SAFE_INTEGER ? `of ${min} or more` : `from ${min} to ${max}`;
    throw new InvalidArgumentError(`Give a ${kind} ${range}.`);
  };
}

export function integerIn(min: number, max?: number): (text: string) => number {
  return numberIn(min, max, "whole number");
}

/** A flag parser for a few words, each of which stands for a value. */
export function oneOf(values: Record<string, unknown>): (text: string) => unknown {
  return (text) => {
    if (Object.hasOwn(values, text)) return values[text];
    throw new InvalidArgumentError(`Give one of ${Object.keys(values).join(", ")}.`);
  };
}

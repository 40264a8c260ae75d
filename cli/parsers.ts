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

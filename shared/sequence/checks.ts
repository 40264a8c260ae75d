export function requireFunction(value: unknown, owner: string): void {
  if (typeof value !== "function") throw new TypeError(`${owner} needs a function, not ${describe(value)}`);
}

export function requireIterable(value: unknown, owner: string): void {
  if (typeof (value as Partial<Iterable<unknown>> | undefined)?.[Symbol.iterator] !== "function") {
    throw new TypeError(`${owner} needs an iterable, such as an array, not ${describe(value)}`);
  }
}

/** `Infinity` passes only where `endless` allows it. */
export function requireCount(value: number, owner: string, { min = 0, endless = false } = {}): void {
  if ((Number.isSafeInteger(value) && value >= min) || (endless && value === Number.POSITIVE_INFINITY)) return;
  throw new RangeError(`${owner} needs a whole number of ${min} or more, not ${describe(value)}`);
}

export function describe(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value === "function") return "a function";
  return typeof value === "object" && value !== null ? "an object" : String(value);
}

import { quote } from "../../text/quote.ts";
import { suggest } from "../../text/suggest.ts";
import { errorAt, MAX_ELEMENTS, type ParsedFile, type Path } from "./parsed-file.ts";

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function describe(value: unknown): string {
  if (typeof value === "string") return quote(value);
  return Array.isArray(value) ? "a list" : isRecord(value) ? "an object" : String(value);
}

/** One value in a parsed file. Each reader returns the type that it names, or throws an error that gives the place. */
export class Field {
  readonly value: unknown;
  readonly #parsed: ParsedFile;
  readonly #parent?: Field;
  readonly #key?: string | number;
  #name?: string;

  constructor(parsed: ParsedFile, value = parsed.root, parent?: Field, key?: string | number) {
    this.value = value ?? undefined;
    this.#parsed = parsed;
    this.#parent = parent;
    this.#key = key;
  }

  get present(): boolean {
    return this.value !== undefined;
  }

  get #path(): Path {
    return this.#parent ? [...this.#parent.#path, this.#key as string | number] : [];
  }

  get #label(): string {
    if (this.#name !== undefined) return quote(this.#name);
    if (!this.#parent) return "the file";
    return typeof this.#key === "string" ? quote(this.#key) : `each item of ${this.#parent.#label}`;
  }

  /** Makes errors call the value `name`, in place of its key. */
  labelled(name: string): this {
    this.#name = name;
    return this;
  }

  /** `skip` moves the place that many characters into the value. */
  error(message: string, skip = 0): Error {
    return errorAt(this.#parsed.text, this.#parsed.offsetOf(this.#path) + skip, message);
  }

  #expected(what: string): Error {
    return this.error(
      this.present
        ? `${this.#label} must be ${what}, not ${describe(this.value)}`
        : `${this.#label} is missing: add it, as ${what}`,
    );
  }

  #record(): Record<string, unknown> {
    if (isRecord(this.value)) return this.value;
    if (this.present) throw this.#expected("an object");
    return {};
  }

  get(key: string): Field {
    const record = this.#record();
    return new Field(this.#parsed, Object.hasOwn(record, key) ? (record[key] ?? null) : null, this, key);
  }

  keys(): string[] {
    return Object.keys(this.#record());
  }

  /** `advise` may know a better fix for a key than the known one that it is most like. */
  refuseOtherKeys(known: readonly string[], advise?: (key: string) => string | undefined): void {
    const key = this.keys().find((key) => !known.includes(key));
    if (key !== undefined)
      throw this.get(key).error(`unknown key ${quote(key)}: ${advise?.(key) ?? suggest(key, known)}`);
  }

  /** A missing list is empty. */
  items(): Field[] {
    if (!this.present) return [];
    if (!Array.isArray(this.value)) throw this.#expected("a list");
    if (this.value.length > MAX_ELEMENTS) throw this.error(`${this.#label} has over ${MAX_ELEMENTS} items: use fewer`);
    return this.value.map((item, index) => new Field(this.#parsed, item ?? null, this, index));
  }

  text(fallback?: string): string {
    const value = this.value ?? fallback;
    if (typeof value === "string" || typeof value === "number") return String(value);
    throw this.#expected("text in quotes");
  }

  /** Digits in quotes count: XML has no other kind of number. */
  #numeric(fallback?: number): number {
    const value = this.value ?? fallback;
    if (typeof value === "string" && value.trim() !== "") return Number(value);
    return typeof value === "number" ? value : Number.NaN;
  }

  number(fallback?: number): number {
    const value = this.#numeric(fallback);
    if (Number.isFinite(value)) return value;
    throw this.#expected("a number");
  }

  optionalNumber(): number | undefined {
    return this.present ? this.number() : undefined;
  }

  integer(min: number, max: number, fallback?: number): number {
    const value = this.#numeric(fallback);
    if (Number.isInteger(value) && value >= min && value <= max) return value;
    throw this.#expected(`a whole number from ${min} to ${max}`);
  }

  flag(fallback = false): boolean {
    if (!this.present) return fallback;
    return typeof this.value !== "object" && /^(?:true|1)$/i.test(`${this.value}`.trim());
  }

  /** One of `choices`, in any letter case. */
  choice<T extends string>(choices: readonly T[], fallback?: T): T {
    const value = this.value ?? fallback;
    if (typeof value !== "string") throw this.#expected(choices.map((choice) => quote(choice)).join(" or "));
    const found = choices.find((choice) => choice === value.normalize("NFKC").trim().toLowerCase());
    if (found !== undefined) return found;
    throw this.error(`${this.#label} cannot be ${quote(value)}: ${suggest(value, choices)}`);
  }
}

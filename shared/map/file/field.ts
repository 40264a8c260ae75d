export type Path = readonly (string | number)[];

/** A parsed file that can still say where each value stood. */
export interface ParsedFile {
  readonly text: string;
  readonly root: unknown;
  /** Where the value at `path` starts, or else its nearest ancestor. Slow: it is for error messages. */
  offsetOf(path: Path): number;
}

export const MAX_NESTING = 64;
/** Objects and lists in JSON, elements in XML. Tile data does not count. */
export const MAX_ELEMENTS = 500_000;

/** An error that opens with the line and column of `offset`. */
export function errorAt(text: string, offset: number, message: string): Error {
  let line = 1;
  let lineStart = 0;
  for (let at = 0; at < offset; at++) {
    if (text[at] !== "\n" && (text[at] !== "\r" || text[at + 1] === "\n")) continue;
    line++;
    lineStart = at + 1;
  }
  return new Error(`line ${line}, column ${offset - lineStart + 1}: ${message}`);
}

/** A file's own text, made short and safe to print: nothing in it can steer a terminal or hide. */
export function quote(text: string, maxLength = 60): string {
  const shown = text.length > maxLength ? `${text.slice(0, maxLength)}…` : text;
  const coded = (char: string): string => `\\u${(char.codePointAt(0) ?? 0).toString(16).padStart(4, "0")}`;
  return `"${shown.replace(/(?! )[\p{C}\p{Z}]/gu, coded)}"`;
}

/** The first `count` words, quoted, and a sign that there are more. */
export function quoteSome(words: readonly string[], count: number, maxLength?: number, joint = ", "): string {
  const shown = words.slice(0, count).map((word) => quote(word, maxLength));
  return [...shown, ...(words.length > count ? ["…"] : [])].join(joint);
}

/** "1 cell", "2 cells". */
export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** Edits from one word to another, where swapping two neighbours is one edit. */
function editDistance(a: string, b: string): number {
  const table = Array.from({ length: a.length + 1 }, (_, i) => Array.from({ length: b.length + 1 }, (_, j) => i + j));
  for (let i = 1; i <= a.length; i++) {
    for (let j = 1; j <= b.length; j++) {
      const swap = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      table[i][j] = Math.min(
        table[i - 1][j] + 1,
        table[i][j - 1] + 1,
        table[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1),
        swap ? table[i - 2][j - 2] + 1 : Infinity,
      );
    }
  }
  return table[a.length][b.length];
}

/** The likely fix for a word that is none of `choices`. */
export function suggest(word: string, choices: readonly string[]): string {
  const bare = (text: string): string =>
    text
      .slice(0, 40)
      .toLowerCase()
      .replace(/[\s_-]/g, "");
  const typed = bare(word);
  const distances = choices.slice(0, 200).map((choice) => editDistance(typed, bare(choice)));
  const least = Math.min(...distances);
  const close = choices.filter((choice, index) =>
    least <= Math.min(2, typed.length / 2)
      ? distances[index] === least
      : typed.length > 2 && choice.length > 2 && (typed.startsWith(bare(choice)) || bare(choice).startsWith(typed)),
  );
  const list = (words: readonly string[], joint: string): string => quoteSome(words, 20, undefined, joint);
  return close.length > 0 ? `did you mean ${list(close, " or ")}?` : `use one of ${list(choices, ", ")}`;
}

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
    return this.present ? /^(?:true|1)$/i.test(typeof this.value === "object" ? "" : `${this.value}`.trim()) : fallback;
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

type Area = "localStorage" | "sessionStorage";

/** A value that the browser keeps. Where storage is blocked or full, it lasts as long as the page. */
export class Stored<Value> {
  readonly #area: Area;
  readonly #key: string;
  #value: Value | undefined;

  constructor(area: Area, name: string) {
    this.#area = area;
    // Two servers may share an origin, under different path prefixes.
    this.#key = `wrapworld.1.${name}@${new URL(".", location.href).pathname}`;
    try {
      this.#value = JSON.parse(window[area].getItem(this.#key) ?? "null") ?? undefined;
    } catch {
      this.#value = undefined;
    }
  }

  get value(): Value | undefined {
    return this.#value;
  }

  set value(value: Value | undefined) {
    this.#value = value;
    try {
      window[this.#area].setItem(this.#key, JSON.stringify(value ?? null));
    } catch {
      // The copy in memory serves.
    }
  }
}

/** What a generator of the user's own must have, to be a source wherever one made with `Generators` is. */
export interface GeneratorSource<T> {
  readonly current: T;
  moveNext(): unknown;
  cloneAndRestart(): GeneratorSource<T>;
}

export function isGeneratorSource(value: unknown): value is GeneratorSource<unknown> {
  if (typeof value !== "object" || value === null || !("current" in value)) return false;
  const { moveNext, cloneAndRestart } = value as Partial<GeneratorSource<unknown>>;
  return typeof moveNext === "function" && typeof cloneAndRestart === "function";
}

/** Reads a clone of `source` from its first element, and moves it no further than has been read. */
export function* elementsOf<T>(source: GeneratorSource<T>): Generator<T, never> {
  const clone = source.cloneAndRestart();
  if (clone === source || !isGeneratorSource(clone)) {
    throw new TypeError("cloneAndRestart() must return a new generator, with current, moveNext and cloneAndRestart");
  }
  for (;;) {
    yield clone.current;
    clone.moveNext();
  }
}

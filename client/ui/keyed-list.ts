export interface Row<Item> {
  element: HTMLElement;
  update?(item: Item): void;
}

/** Keeps an element's children in step with a list, reusing rows so that the focus and a click in progress survive. */
export class KeyedList<Item> {
  readonly element: HTMLElement;
  readonly #keyOf: (item: Item) => string;
  readonly #build: (item: Item) => Row<Item>;
  #rows = new Map<string, Row<Item>>();

  constructor(element: HTMLElement, keyOf: (item: Item) => string, build: (item: Item) => Row<Item>) {
    this.element = element;
    this.#keyOf = keyOf;
    this.#build = build;
  }

  show(items: readonly Item[]): void {
    const before = this.#rows;
    this.#rows = new Map();
    for (const item of items) {
      const key = this.#keyOf(item);
      const row = before.get(key) ?? this.#build(item);
      row.update?.(item);
      this.#rows.set(key, row);
    }
    for (const [key, { element }] of before) if (!this.#rows.has(key)) element.remove();
    [...this.#rows.values()].forEach(({ element }, place) => {
      const there = this.element.children[place] ?? null;
      if (there !== element) this.element.insertBefore(element, there);
    });
  }
}

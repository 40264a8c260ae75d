/** How long the first player back waits for the rest. Released clients take 4 s without a patch for a dead link. */
const WAIT_MS = 2000;

/** Keeps a room's clock still until somebody is there, and after a takeover until its players are back. */
export class StartGate {
  isOpen = false;
  readonly #awaited: Set<string>;
  readonly #onOpen: () => void;
  #timer: NodeJS.Timeout | undefined;

  constructor(awaited: Iterable<string>, onOpen: () => void) {
    this.#awaited = new Set(awaited);
    this.#onOpen = onOpen;
  }

  awaits(id: string): boolean {
    return this.#awaited.has(id);
  }

  arrived(id: string): void {
    this.#awaited.delete(id);
    if (this.#awaited.size === 0) this.open();
    else this.#timer ??= setTimeout(() => this.open(), WAIT_MS).unref();
  }

  open(): void {
    if (this.isOpen) return;
    this.isOpen = true;
    this.#awaited.clear();
    clearTimeout(this.#timer);
    this.#onOpen();
  }
}

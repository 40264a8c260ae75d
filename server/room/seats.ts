/** Counts a room's seats from the moment they are reserved, so that the cap holds however many join at once. */
export class Seats {
  readonly #capacity: number;
  readonly #holders = new Map<string, NodeJS.Timeout | null>();
  readonly #onChange: () => void;

  constructor(capacity: number, onChange: () => void) {
    this.#capacity = capacity;
    this.#onChange = onChange;
  }

  get hasRoom(): boolean {
    return this.#holders.size < this.#capacity;
  }

  /** Whether someone who has a seat is still on the way. */
  get hasReservations(): boolean {
    return [...this.#holders.values()].some((timeout) => timeout !== null);
  }

  /** Reserves a seat, which is lost unless it is taken within `seconds`. */
  reserve(sessionId: string, seconds: number): boolean {
    if (!this.hasRoom) return false;
    this.#holders.set(sessionId, setTimeout(() => this.release(sessionId), seconds * 1000).unref());
    this.#onChange();
    return true;
  }

  /** Takes a reserved seat. After the reservation has run out, that needs a free one. */
  take(sessionId: string): boolean {
    if (!this.#holders.has(sessionId) && !this.hasRoom) return false;
    clearTimeout(this.#holders.get(sessionId) ?? undefined);
    this.#holders.set(sessionId, null);
    return true;
  }

  release(sessionId: string): void {
    clearTimeout(this.#holders.get(sessionId) ?? undefined);
    if (this.#holders.delete(sessionId)) this.#onChange();
  }
}

import { Bytes } from "../colyseus/bytes.ts";

export interface Recipient {
  /** The bytes are overwritten once this returns. */
  deliver(bytes: Buffer, start: number, end: number): void;
}

/** A batch goes out once it is this large, so that it is still in the processor's cache. */
const BATCH_BYTES = 65_536;

/**
 * Holds messages back while a patch is encoded for one client after another, and then writes them in a row. A system call
 * between every two clients would push the encoder's data out of the processor's caches.
 */
class Outbox {
  /** Write a message here, and then `post` it. */
  readonly bytes = new Bytes();
  readonly #recipients: Recipient[] = [];
  readonly #ends: number[] = [];
  #batching = false;

  batch(send: () => void): void {
    this.#batching = true;
    try {
      send();
    } finally {
      this.#batching = false;
      this.flush();
    }
  }

  post(recipient: Recipient): void {
    this.#recipients.push(recipient);
    this.#ends.push(this.bytes.offset);
    if (!this.#batching || this.bytes.offset >= BATCH_BYTES) this.flush();
  }

  flush(): void {
    const recipients = this.#recipients;
    const ends = this.#ends;
    for (let at = 0; at < recipients.length; at++)
      recipients[at].deliver(this.bytes.buffer, at > 0 ? ends[at - 1] : 0, ends[at]);
    recipients.length = ends.length = this.bytes.offset = 0;
  }
}

/** Rooms take turns, so one serves them all. */
export const outbox = new Outbox();

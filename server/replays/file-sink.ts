import type { Writable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { constants, createGzip } from "node:zlib";
import type { Outcome } from "../../shared/replay/format.ts";
import type { ReplaySink } from "../../shared/replay/recorder.ts";

/** A disk that falls this far behind has stalled. */
const MAX_BACKLOG_BYTES = 16 * 2 ** 20;

/** Compresses and writes a recording off the main thread. Any failure ends the recording, and nothing else. */
export class FileSink implements ReplaySink {
  open = true;
  outcome: Outcome | undefined;
  /** Settles when the file is closed; rejects with whatever cost the recording. */
  readonly done: Promise<void>;
  readonly #gzip = createGzip();
  #lines = "";

  /** `onGrown` hears of each piece's compressed size, and may call `abandon`. */
  constructor(file: Writable, onGrown: (bytes: number) => void) {
    this.done = pipeline(this.#gzip, file).finally(() => {
      this.open = false;
      this.#lines = "";
    });
    this.#gzip.on("data", (piece: Buffer) => onGrown(piece.length));
  }

  write(line: string): void {
    this.#lines += line;
  }

  flush(): void {
    if (this.#gzip.writableLength > MAX_BACKLOG_BYTES) this.abandon("the disk is not keeping up");
    if (!this.open) return;
    this.#gzip.write(this.#lines);
    this.#gzip.flush(constants.Z_SYNC_FLUSH);
    this.#lines = "";
  }

  close(outcome: Outcome): void {
    if (!this.open) return;
    this.open = false;
    this.outcome = outcome;
    this.#gzip.end(this.#lines);
  }

  abandon(reason: string): void {
    this.open = false;
    this.#gzip.destroy(new Error(reason));
  }
}

// A timed frame has this bit in its first byte, and then a receipt: a clock reading and an input's number.
export const TIMED_BIT = 0x80;
export const CLOCK_AT = 1;
export const ACK_AT = 5;
export const TIMED_HEADER_BYTES = 9;

/** What a patch tells one client of its inputs. */
export interface Receipt {
  /** The number of the last input that the server has used, counted from 1 on each connection. */
  ack: number;
  /**
   * For a stamped input, when it arrived, on a clock that reads `n * TICK_MS` when tick n is due. Otherwise the room's
   * clock. The wire keeps its low 32 bits.
   */
  clockMs: number;
}

/** The server's end of a client's inputs, as the serializer needs it. */
export interface ReceiptSource {
  /** Undefined if there is nothing new to say, so that the patch needs no timed header. */
  takeReceipt(roomClockMs: number): Receipt | undefined;
}

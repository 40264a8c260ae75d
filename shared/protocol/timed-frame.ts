// A timed frame has this bit in its first byte, then the room's clock and the client's last consumed input.
export const TIMED_BIT = 0x80;
export const CLOCK_AT = 1;
export const ACK_AT = 5;
export const TIMED_HEADER_BYTES = 9;

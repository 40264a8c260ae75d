import { writeSync } from "node:fs";
import type { Socket } from "node:net";

/**
 * Hands bytes straight to the kernel, and returns how many it took. The caller writes the rest the usual way. Node's
 * streams cost half as much again as the system call. It takes none where the socket has no descriptor, as on Windows,
 * or is encrypted, or has bytes waiting that these would overtake.
 */
export function writeDirectly(tcp: Socket, bytes: Buffer, start: number, end: number): number {
  // Node does not document `_handle`, so direct-write.test.ts checks it.
  const { _handle, encrypted } = tcp as Socket & { _handle?: { fd?: number } | null; encrypted?: boolean };
  const descriptor = _handle?.fd ?? -1;
  if (descriptor < 0 || encrypted || tcp.writableLength > 0 || !tcp.writable) return 0;
  try {
    return writeSync(descriptor, bytes, start, end - start);
  } catch {
    // The kernel's buffer is full, or the connection is broken, which the usual way will report.
    return 0;
  }
}

import { isDeepStrictEqual } from "node:util";
import { afterEach, beforeEach, expect, vi } from "vitest";

/** The least distance to any of the nine copies, worked out without `Space`. */
export function apart({ width, height, edgeX, edgeY }, a, b) {
  const along = (gap, size, edge) => (edge === "wrap" ? Math.min(Math.abs(gap), size - Math.abs(gap)) : gap);
  return Math.hypot(along(a.x - b.x, width, edgeX), along(a.y - b.y, height, edgeY));
}

/** Every record that a client holds is the server's, field for field. */
export function expectFaithful(room, client) {
  const wrong = [];
  for (const part of ["players", "things", "paint", "own"]) {
    client.seen[part].forEach((record, key) => {
      if (!isDeepStrictEqual(record.toJSON(), room.state[part].get(key)?.toJSON())) wrong.push({ part, key });
    });
  }
  expect(wrong).toEqual([]);
}

/** Schema reports a stream that it cannot follow, and a buffer that it has outgrown, on the console. */
export function forbidComplaints() {
  let complaints;
  beforeEach(() => {
    complaints = [];
    for (const level of ["warn", "error"]) vi.spyOn(console, level).mockImplementation((text) => complaints.push(text));
  });
  afterEach(() => {
    vi.restoreAllMocks();
    expect(complaints).toEqual([]);
  });
}

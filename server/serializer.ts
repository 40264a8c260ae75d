import { type Client, SchemaSerializer } from "@colyseus/core";
import type { MatchState } from "../shared/protocol/state.ts";

type Timing = Parameters<SchemaSerializer<MatchState>["getFullState"]>[1];

/** Colyseus's serializer, with a full state that stays right at any size. */
export class MatchSerializer extends SchemaSerializer<MatchState> {
  override getFullState(client?: Client, timing?: Timing): Uint8Array {
    let bytes = super.getFullState(client, timing);
    // When the shared part outgrows the buffer, Colyseus goes on to join the view's part to the old, cut-off one.
    if (this.fullEncodeCache.buffer !== this.fullEncodeBuffer.buffer) {
      this.fullEncodeBuffer = new Uint8Array(this.fullEncodeCache.buffer);
      bytes = super.getFullState(client, timing);
    }
    // The full state holds the view as it is now; changes queued while the client was joining would only repeat it.
    client?.view?.changes.clear();
    return bytes;
  }
}

import { type Client, type ClientPrivate, ClientState, Protocol, SchemaSerializer } from "@colyseus/core";
import { $refId } from "@colyseus/schema";
import type { MatchState } from "../../shared/protocol/state.ts";
import { ACK_AT, CLOCK_AT, TIMED_BIT, TIMED_HEADER_BYTES } from "../../shared/protocol/timed-frame.ts";
import { Bytes, RecordWriter } from "./record-writer.ts";
import { SightView } from "./sight-view.ts";

type Timing = Parameters<SchemaSerializer<MatchState>["getFullState"]>[1];

/** Rooms take turns, so one buffer serves them all. */
const frame = new Bytes();

/** Colyseus's serializer and its wire format, with patches whose cost for a client does not grow with the room. */
export class MatchSerializer extends SchemaSerializer<MatchState> {
  #records!: RecordWriter;

  override reset(state: MatchState): void {
    super.reset(state);
    this.#records = new RecordWriter(this.encoder);
    // The stock method prints advice meant for a programmer, and leaves the full state's buffer cut off.
    Object.assign(this.encoder, {
      _resizeBuffer: (buffer: Uint8Array, needed: number): Uint8Array => {
        const grown = new Uint8Array(2 * needed);
        grown.set(buffer);
        if (buffer === this.encoder.sharedBuffer) this.encoder.sharedBuffer = grown;
        if (buffer === this.fullEncodeBuffer) this.fullEncodeBuffer = grown;
        return grown;
      },
    });
    // Schema keeps a count of 0 for every object ever removed, in case it comes back. None does.
    const { root } = this.encoder;
    const remove = root.remove.bind(root);
    root.remove = (tree) => {
      const references = remove(tree);
      if (references <= 0) delete root.refCount[tree.ref[$refId]];
      return references;
    };
  }

  override getFullState(client?: Client, timing?: Timing): Uint8Array {
    const encodeAll = (): Uint8Array => super.getFullState(client, timing);
    return client?.view instanceof SightView ? client.view.whileAsked(encodeAll) : encodeAll();
  }

  override applyPatches(clients: Client[], _state?: unknown, timing?: Timing): boolean {
    const records = this.#records;
    const common = this.encoder.encode();
    records.beginPatch();
    frame.buffer[0] = Protocol.ROOM_STATE_PATCH | (timing ? TIMED_BIT : 0);
    frame.offset = timing ? TIMED_HEADER_BYTES : 1;
    if (timing) frame.buffer.writeUInt32LE(timing.sNow >>> 0, CLOCK_AT);
    frame.append(common, 0, common.length);
    const commonEnd = frame.offset;

    // Backwards, because a send may drop its client from the list.
    for (let at = clients.length - 1; at >= 0; at--) {
      const client = clients[at] as Client & ClientPrivate;
      if (client.state !== ClientState.JOINED) continue;
      const { view } = client;
      frame.offset = commonEnd;
      if (timing) frame.buffer.writeUInt32LE((client._inputBuffer?.ackSeq ?? 0) >>> 0, ACK_AT);
      if (view instanceof SightView) {
        for (const sight of view.sights) records.writeSight(sight, frame);
        if (view.self?.own) records.writeUnshared(view.self.own, frame);
      }
      // A socket keeps what it cannot send at once, so each gets its own copy.
      const bytes = Buffer.allocUnsafe(frame.offset);
      frame.buffer.copy(bytes, 0, 0, frame.offset);
      client.raw(bytes);
    }
    this.encoder.discardChanges();
    this.needFullEncode = true;
    return true;
  }
}

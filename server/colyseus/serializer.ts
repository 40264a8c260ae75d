import { type Client, ClientState, Protocol, SchemaSerializer } from "@colyseus/core";
import { Encoder } from "@colyseus/schema";
import type { MatchState } from "../../shared/protocol/state.ts";
import {
  ACK_AT,
  CLOCK_AT,
  type Receipt,
  type ReceiptSource,
  TIMED_BIT,
  TIMED_HEADER_BYTES,
} from "../../shared/protocol/timed-frame.ts";
import { Bytes } from "./bytes.ts";
import { FieldWriter, Omitted, settingOf } from "./field-writer.ts";
import { RecordWriter, writeAddition } from "./record-writer.ts";
import { idOf, NumberedRoot, ShortIds, treeOf } from "./reference-ids.ts";
import { type Selection, SightView } from "./sight-view.ts";

type Timing = Parameters<SchemaSerializer<MatchState>["getFullState"]>[1];
type TimedClient = Client & { inputs?: ReceiptSource };

// Rooms take turns, so these serve them all. A frame's body begins after the room for a timed header.
const frame = new Bytes();
const cache = new Bytes();

/** Colyseus's serializer and its wire format, with states and patches whose cost for a client does not grow with the room. */
export class MatchSerializer extends SchemaSerializer<MatchState> {
  readonly #takeovers: number;
  /** In the order of a view's sights. */
  readonly #writers: RecordWriter[] = [];
  #fields!: FieldWriter;

  /** `takeovers` counts the times that this room has moved to another server. */
  constructor(takeovers = 0) {
    super();
    this.#takeovers = takeovers;
  }

  override reset(state: MatchState): void {
    const encoder = new Encoder(state, new NumberedRoot(state, this.#takeovers));
    // The stock method prints advice meant for a programmer.
    this.encoder = Object.assign(encoder, {
      _resizeBuffer(_outgrown: Uint8Array, needed: number): Uint8Array {
        encoder.sharedBuffer = new Uint8Array(2 * needed);
        return encoder.sharedBuffer;
      },
    });
    this.#fields = new FieldWriter(encoder);
  }

  override getFullState(client?: Client, timing?: Timing): Uint8Array {
    const { state } = this.encoder;
    frame.offset = TIMED_HEADER_BYTES;
    this.#fields.writeAll(state, frame, [state.players, state.own, state.things, state.paint]);
    if (client?.view instanceof SightView) this.#writeFullView(client.view);
    return Buffer.from(finishFrame(Protocol.ROOM_STATE, client && receiptOf(client, timing)));
  }

  override applyPatches(clients: Client[], _state?: unknown, timing?: Timing): boolean {
    const common = this.encoder.encode();
    cache.offset = 0;
    for (const writer of this.#writers) writer.beginPatch();
    frame.offset = TIMED_HEADER_BYTES;
    frame.append(common, 0, common.length);
    const commonEnd = frame.offset;

    // Backwards, because a send may drop its client from the list.
    for (let at = clients.length - 1; at >= 0; at--) {
      const client = clients[at];
      if (client.state !== ClientState.JOINED) continue;
      frame.offset = commonEnd;
      if (client.view instanceof SightView) this.#writeViewPatch(client.view);
      // The gateway's sockets copy what they keep.
      client.raw(finishFrame(Protocol.ROOM_STATE_PATCH, receiptOf(client, timing)));
    }
    this.encoder.discardChanges();
    return true;
  }

  #writeFullView(view: SightView): void {
    const { self, sights } = view;
    view.shortIds = new ShortIds();
    view.sentRadar = "";
    for (const [at, { entries }] of sights.entries()) {
      // A player who joined since the last patch is in no shared sight yet.
      const lacksSelf = at === 0 && self && !self.removed && !entries.includes(self);
      this.#writerOf(sights, at).writeAll(lacksSelf ? [...entries, self] : entries, frame);
    }
    if (self?.own && !self.removed) {
      frame.switchTo(idOf(this.encoder.state.own));
      writeAddition(self.key, idOf(self.own), frame);
      frame.switchTo(idOf(self.own));
      this.#fields.writeWhole(self.own, frame, false, Omitted.nothing);
      self.listening = true;
    }
    this.#writeRadar(view);
  }

  #writeViewPatch(view: SightView): void {
    const { self, sights, shortIds, shortMotion } = view;
    for (let at = 0; at < sights.length; at++)
      this.#writerOf(sights, at).writePatch(sights[at], at === 0 ? shortIds : null, shortMotion, frame);
    if (self?.own && treeOf(self.own).has()) {
      frame.switchTo(idOf(self.own));
      this.#fields.writeChanges(self.own, frame, Omitted.nothing);
    }
    this.#writeRadar(view);
  }

  #writeRadar(view: SightView): void {
    if (view.radar === view.sentRadar) return;
    const { state } = this.encoder;
    view.sentRadar = view.radar;
    frame.switchTo(idOf(state));
    frame.byte(settingOf(state, "radar"));
    frame.string(view.radar);
  }

  #writerOf(sights: readonly Selection[], at: number): RecordWriter {
    this.#writers[at] ??= new RecordWriter(sights[at].layer, this.#fields, cache);
    return this.#writers[at];
  }
}

function receiptOf(client: TimedClient, timing: Timing): Receipt | undefined {
  return timing && client.inputs?.takeReceipt(timing.sNow);
}

/** Puts the header before the body that has been written, and returns the whole, which the next frame overwrites. */
function finishFrame(code: number, receipt: Receipt | undefined): Uint8Array {
  const { buffer, offset } = frame;
  const start = receipt ? 0 : TIMED_HEADER_BYTES - 1;
  buffer[start] = receipt ? code | TIMED_BIT : code;
  if (receipt) {
    buffer.writeUInt32LE(receipt.clockMs >>> 0, CLOCK_AT);
    buffer.writeUInt32LE(receipt.ack >>> 0, ACK_AT);
  }
  return buffer.subarray(start, offset);
}

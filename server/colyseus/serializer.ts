import { type Client, ClientState, Protocol, SchemaSerializer } from "@colyseus/core";
import { Encoder } from "@colyseus/schema";
import type { MatchState } from "../../shared/protocol/state.ts";
import {
  ACK_AT,
  CLOCK_AT,
  type ReceiptSource,
  TIMED_BIT,
  TIMED_HEADER_BYTES,
} from "../../shared/protocol/timed-frame.ts";
import { Bytes } from "./bytes.ts";
import { FieldWriter, Omitted, settingOf } from "./field-writer.ts";
import { RecordWriter, writeAddition } from "./record-writer.ts";
import { idOf, NumberedRoot, ShortIds } from "./reference-ids.ts";
import { type Selection, SightView } from "./sight-view.ts";

type Timing = Parameters<SchemaSerializer<MatchState>["getFullState"]>[1];
type TimedClient = Client & { inputs?: ReceiptSource };

// Rooms take turns, so these serve them all.
const frame = new Bytes();
const cache = new Bytes();
/** Frames are made this many at a time, and then sent: each write to a socket pushes the room out of the processor's caches. */
const BATCH = 128;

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
    frame.offset = 0;
    beginFrame(Protocol.ROOM_STATE, client, timing);
    this.#fields.writeAll(state, frame, [state.players, state.own, state.things, state.paint]);
    if (client?.view instanceof SightView) this.#writeFullView(client.view);
    return Buffer.from(frame.buffer.subarray(0, frame.offset));
  }

  override applyPatches(clients: Client[], _state?: unknown, timing?: Timing): boolean {
    const common = this.encoder.encode();
    cache.offset = 0;
    for (const writer of this.#writers) writer.beginPatch();
    // A copy, because a send may drop its client from the list.
    const joined = clients.filter(({ state }) => state === ClientState.JOINED);
    for (let first = 0; first < joined.length; first += BATCH)
      this.#sendPatches(joined.slice(first, first + BATCH), common, timing);
    this.encoder.discardChanges();
    return true;
  }

  #sendPatches(clients: Client[], common: Uint8Array, timing: Timing): void {
    frame.offset = 0;
    const bounds = clients.map((client) => {
      const start = beginFrame(Protocol.ROOM_STATE_PATCH, client, timing);
      frame.append(common, 0, common.length);
      if (client.view instanceof SightView) this.#writeViewPatch(client.view);
      return start;
    });
    bounds.push(frame.offset);
    // The gateway's sockets copy what they keep.
    for (const [at, client] of clients.entries()) client.raw(frame.buffer.subarray(bounds[at], bounds[at + 1]));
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
    if (view.ownTree?.has() && self?.own) {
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

/** Writes a frame's header, and returns where it begins. */
function beginFrame(code: number, client: TimedClient | undefined, timing: Timing): number {
  const start = frame.offset;
  const receipt = timing && client?.inputs?.takeReceipt(timing.sNow);
  frame.reserve(TIMED_HEADER_BYTES);
  frame.byte(receipt ? code | TIMED_BIT : code);
  if (!receipt) return start;
  frame.buffer.writeUInt32LE(receipt.clockMs >>> 0, start + CLOCK_AT);
  frame.buffer.writeUInt32LE(receipt.ack >>> 0, start + ACK_AT);
  frame.offset = start + TIMED_HEADER_BYTES;
  return start;
}

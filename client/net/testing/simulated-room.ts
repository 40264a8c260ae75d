import { ClientState, InputBufferImpl } from "@colyseus/core";
import { Decoder } from "@colyseus/schema";
import { MatchSerializer } from "../../../server/colyseus/serializer.ts";
import { Interest } from "../../../server/interest/interest.ts";
import { INPUT_BUFFER_SIZE, InputQueue } from "../../../server/room/input-queue.ts";
import { Mirror } from "../../../shared/mirror/mirror.ts";
import { MatchState } from "../../../shared/protocol/state.ts";
import { Random } from "../../../shared/sequence/random.ts";
import { TICK_MS, TICKS_PER_PATCH } from "../../../shared/sim/constants.ts";
import { step } from "../../../shared/sim/step.ts";
import { Scene } from "../scene.ts";

/** One direction of a seeded link. Like TCP it keeps order, so a slow message holds up those behind it. */
class Link {
  #queue = [];
  #lastArrivalMs = 0;
  downUntilMs = 0;

  constructor(random, { roundTripMs, jitterMs }) {
    this.delay = () => roundTripMs / 2 + random.between(-jitterMs, jitterMs);
  }

  send(nowMs, message) {
    this.#lastArrivalMs = Math.max(this.#lastArrivalMs, this.downUntilMs, nowMs + this.delay());
    this.#queue.push({ atMs: this.#lastArrivalMs, message });
  }

  deliver(nowMs, receive) {
    while (this.#queue[0]?.atMs <= nowMs) {
      const { atMs, message } = this.#queue.shift();
      receive(message, atMs);
    }
  }
}

/**
 * A world and one client, joined by a simulated link in simulated time. All else is real: the input buffer and queue,
 * the mirror, interest, the encoded bytes and the scene.
 */
export class SimulatedRoom {
  nowMs = 0;
  #nextTickMs = TICK_MS * 0.37;
  #sent = 0;

  /** `drive(world)` gives the other players' inputs for a tick, as a Map. The local player, "me", is added here. */
  constructor(
    world,
    {
      seed = 1,
      roundTripMs = 150,
      jitterMs = 30,
      viewRadius = 100_000,
      tickMs = TICK_MS,
      drive = () => new Map(),
    } = {},
  ) {
    const random = new Random(seed);
    Object.assign(this, { world, drive, tickMs, me: world.addPlayer({ id: "me", name: "Me" }) });
    this.up = new Link(random, { roundTripMs, jitterMs });
    this.down = new Link(random, { roundTripMs, jitterMs });
    this.buffer = new InputBufferImpl(INPUT_BUFFER_SIZE, undefined);
    this.queue = new InputQueue();
    this.mirror = new Mirror(world);
    this.serializer = new MatchSerializer();
    this.serializer.reset(this.mirror.state);
    this.interest = new Interest(this.mirror, viewRadius);
    this.client = {
      state: ClientState.JOINED,
      view: this.interest.open("me").view,
      raw: (bytes) => this.down.send(this.#nextTickMs, { bytes: Uint8Array.from(bytes), ack: this.buffer.ackSeq }),
    };
    this.decoder = new Decoder(new MatchState());
    this.decoder.decode(this.serializer.getFullState(this.client), { offset: 1 });
    const send = (input) => {
      this.up.send(this.nowMs, { ...input, aim: Math.fround(input.aim) });
      return ++this.#sent;
    };
    this.scene = new Scene({ map: world.map, rules: JSON.parse(this.decoder.state.rules), local: { id: "me", send } });
    this.scene.receive(this.decoder.state, 0, roundTripMs / 2);
  }

  /** Holds up both directions for a while. */
  stall(ms) {
    this.up.downUntilMs = this.down.downUntilMs = this.nowMs + ms;
  }

  /** Stops the server for a while. It does not make up the ticks that it missed. */
  freeze(ms) {
    this.#nextTickMs += ms;
    this.queue.skip(Math.floor(ms / TICK_MS));
  }

  /** Runs everything up to the next frame, and returns that frame. */
  frame(controls, frameMs = 1000 / 60) {
    this.nowMs += frameMs;
    for (; this.#nextTickMs <= this.nowMs; this.#nextTickMs += this.tickMs) this.#tick(this.#nextTickMs);
    this.down.deliver(this.nowMs, ({ bytes, ack }, atMs) => {
      this.decoder.decode(bytes, { offset: 1 });
      this.scene.receive(this.decoder.state, ack, atMs);
    });
    return this.scene.frame(this.nowMs, controls);
  }

  #tick(nowMs) {
    const { world } = this;
    this.up.deliver(nowMs, (input) => this.buffer.push(input));
    step(world, this.drive(world).set("me", this.queue.take(this.buffer, world.tick)));
    if (world.tick % TICKS_PER_PATCH !== 0) return;
    this.mirror.sync(world);
    this.interest.update();
    this.serializer.applyPatches([this.client]);
  }
}

import { ClientState } from "@colyseus/core";
import { Decoder } from "@colyseus/schema";
import { InputEncoder } from "@colyseus/schema/input";
import { MatchSerializer } from "../../../server/colyseus/serializer.ts";
import { Interest } from "../../../server/interest/interest.ts";
import { InputChannel } from "../../../server/room/input-channel.ts";
import { RoomInputs } from "../../../server/room/inputs.ts";
import { Mirror } from "../../../shared/mirror/mirror.ts";
import { finishPatch } from "../../../shared/protocol/finish-patch.ts";
import { InputMessage } from "../../../shared/protocol/input.ts";
import { MatchState } from "../../../shared/protocol/state.ts";
import { ACK_AT, CLOCK_AT, TIMED_BIT, TIMED_HEADER_BYTES } from "../../../shared/protocol/timed-frame.ts";
import { Random } from "../../../shared/sequence/random.ts";
import { TICK_MS, TICK_RATE } from "../../../shared/sim/constants.ts";
import { step } from "../../../shared/sim/step.ts";
import { Scene } from "../scene.ts";

/**
 * One direction of a seeded link. Like TCP it keeps order, so a slow message holds up those behind it, and a lost one
 * comes a round trip later.
 */
class Link {
  #queue = [];
  #lastArrivalMs = 0;
  downUntilMs = 0;
  messages = 0;
  bytes = 0;

  constructor(random, { roundTripMs, jitterMs, loss }) {
    this.roundTripMs = roundTripMs;
    this.delay = () => {
      const lost = loss > 0 && random.between(0, 1) < loss;
      return Math.max(0, this.roundTripMs * (lost ? 1.5 : 0.5) + random.between(-jitterMs, jitterMs));
    };
  }

  send(nowMs, bytes) {
    this.#lastArrivalMs = Math.max(this.#lastArrivalMs, this.downUntilMs, nowMs + this.delay());
    this.#queue.push({ atMs: this.#lastArrivalMs, message: Buffer.from(bytes) });
    this.bytes += bytes.length;
    return ++this.messages;
  }

  deliver(nowMs, receive) {
    while (this.#queue[0]?.atMs <= nowMs) {
      const { atMs, message } = this.#queue.shift();
      receive(message, atMs);
    }
  }
}

/**
 * A world and one client, joined by a simulated link in simulated time. All else is real: the input's bytes and their
 * timing, the mirror, interest, the patch's bytes and the scene.
 */
export class SimulatedRoom {
  nowMs = 0;
  #nextTickMs;
  /** The server's time while it takes an input. */
  #arrivalMs = 0;
  #awakeAtMs = 0;

  /**
   * `drive(world, myInput)` gives the other players' inputs for a tick, as a Map. The local player, "me", is added here.
   * `patchRate` may be changed at any time.
   */
  constructor(
    world,
    {
      seed = 1,
      roundTripMs = 150,
      jitterMs = 30,
      loss = 0,
      patchRate = 30,
      viewRadius = 100_000,
      tickMs = TICK_MS,
      phase = 0.37,
      move,
      drive = () => new Map(),
    } = {},
  ) {
    const random = new Random(seed);
    Object.assign(this, { world, drive, tickMs, patchRate, me: world.addPlayer({ id: "me", name: "Me" }) });
    this.#nextTickMs = TICK_MS * phase;
    this.up = new Link(random, { roundTripMs, jitterMs, loss });
    this.down = new Link(random, { roundTripMs, jitterMs, loss });
    this.mirror = new Mirror(world);
    this.serializer = new MatchSerializer();
    this.serializer.reset(this.mirror.state);
    this.interest = new Interest(this.mirror, viewRadius);
    this.client = {
      state: ClientState.JOINED,
      view: Object.assign(this.interest.open("me").view, { shortMotion: true }),
      inputs: new InputChannel(),
      raw: (bytes) => this.down.send(this.#nextTickMs, bytes),
    };
    this.inputs = new RoomInputs(this, () => this.#arrivalMs);
    this.inputs.connect("me", this.client);
    this.decoder = new Decoder(new MatchState());
    this.decoder.decode(this.serializer.getFullState(this.client), { offset: 1 });
    const message = new InputMessage();
    const encoder = new InputEncoder(message);
    const send = (input) => {
      Object.assign(message, input);
      return this.up.send(this.nowMs, encoder.encode());
    };
    const rules = JSON.parse(this.decoder.state.rules);
    this.scene = new Scene({ map: world.startMap, rules, move, local: { id: "me", send, roundTripMs } });
    this.scene.receive(this.decoder.state, undefined, roundTripMs / 2);
  }

  /** The server's time, which is `n * TICK_MS` at tick n. */
  get serverMs() {
    return (this.world.tick + 1) * TICK_MS - (this.#nextTickMs - this.nowMs);
  }

  /** Holds up both directions for a while. */
  stall(ms) {
    this.up.downUntilMs = this.down.downUntilMs = this.nowMs + ms;
  }

  /** Stops the server for a while. It does not make up the ticks that it missed. */
  freeze(ms) {
    this.#nextTickMs += ms;
    this.#awakeAtMs = this.#nextTickMs;
  }

  /** Runs the server and the link for a while, with no frame drawn. */
  wait(ms) {
    this.nowMs += ms;
    for (; this.#nextTickMs <= this.nowMs; this.#nextTickMs += this.tickMs) this.#tick(this.#nextTickMs);
    this.down.deliver(this.nowMs, (bytes, atMs) => {
      const timed = bytes[0] & TIMED_BIT;
      const receipt = timed ? { ack: bytes.readUInt32LE(ACK_AT), clockMs: bytes.readUInt32LE(CLOCK_AT) } : undefined;
      this.decoder.decode(bytes, { offset: timed ? TIMED_HEADER_BYTES : 1 });
      finishPatch(this.decoder.state);
      this.scene.receive(this.decoder.state, receipt, atMs);
    });
  }

  /** Runs everything up to the next frame, and returns that frame. */
  frame(controls, frameMs = 1000 / 60) {
    this.wait(frameMs);
    return this.scene.frame(this.nowMs, controls);
  }

  #tick(nowMs) {
    const { world } = this;
    this.up.deliver(nowMs, (fields, atMs) => {
      this.#arrivalMs = Math.max(atMs, this.#awakeAtMs);
      this.client.inputs.receive(fields);
    });
    const mine = this.inputs.take(nowMs).get("me");
    step(world, this.drive(world, mine).set("me", mine));
    if (world.tick % (TICK_RATE / this.patchRate) !== 0) return;
    this.mirror.sync(world);
    this.interest.update();
    this.serializer.applyPatches([this.client], undefined, { sNow: 0 });
  }
}

import { ClientState } from "@colyseus/core";
import { Reflection } from "@colyseus/schema";
import { Mirror } from "../../../shared/mirror/mirror.ts";
import { finishPatch } from "../../../shared/protocol/finish-patch.ts";
import { TICKS_PER_PATCH } from "../../../shared/sim/constants.ts";
import { step } from "../../../shared/sim/step.ts";
import { MatchSerializer } from "../../colyseus/serializer.ts";
import { Interest } from "../interest.ts";

/** A world, synced to clients that decode as the SDK does, knowing no schema and so no defaults. No sockets, no clock. */
export class SyncedRoom {
  clients = [];
  inputs = new Map();

  constructor(world, viewRadius = 1100, takeovers = 0) {
    this.world = world;
    this.mirror = new Mirror(world);
    this.state = this.mirror.state;
    this.serializer = new MatchSerializer(takeovers);
    this.serializer.reset(this.state);
    this.interest = new Interest(this.mirror, viewRadius);
  }

  /** Adds a player between two patches, as the room does, with no client. */
  add(id, place) {
    const player = this.world.addPlayer({ id, name: `name of ${id}` });
    if (place) this.world.spawn(player, place);
    this.mirror.players.write(this.world, player);
    return player;
  }

  /**
   * Opens a view for a player, or for a spectator with "". The client gets its first state when it calls `confirm`.
   * With `decoder` it is a client that reconnects as the SDK does, keeping what it had decoded.
   */
  open(id, decoder = Reflection.decode(this.serializer.handshake())) {
    const viewer = this.interest.open(id);
    const client = {
      id,
      viewer,
      view: viewer.view,
      state: ClientState.JOINING,
      seen: decoder.state,
      decoder,
      bytes: 0,
      frames: [],
      raw(bytes, how = "decode") {
        client.bytes += bytes.length;
        client.frames.push(Buffer.from(bytes));
        decoder[how](bytes, { offset: 1 });
        if (viewer.view.shortMotion) finishPatch(decoder.state);
      },
      confirm: () => {
        client.state = ClientState.JOINED;
        client.raw(this.serializer.getFullState(client), decoder.root.refs.size > 1 ? "decodeResync" : "decode");
        return client;
      },
    };
    this.clients.push(client);
    return client;
  }

  join(id, place) {
    if (id) this.add(id, place);
    return this.open(id).confirm();
  }

  /** The client's connection is lost, and its player stays. */
  drop(client) {
    this.interest.close(client.viewer);
    this.clients = this.clients.filter((other) => other !== client);
  }

  leave(id) {
    for (const client of this.clients) if (client.id === id) this.drop(client);
    this.world.removePlayer(id);
  }

  /** A thing's key in `state.things`. */
  keyOf(thing) {
    return this.mirror.things.layer.entries.find(({ source }) => source === thing)?.key;
  }

  patch(count = 1, ticksEach = TICKS_PER_PATCH) {
    for (let patch = 0; patch < count; patch++) {
      for (let tick = 0; tick < ticksEach; tick++) step(this.world, this.inputs);
      this.mirror.sync(this.world);
      this.interest.update();
      this.serializer.applyPatches(this.clients);
    }
  }
}

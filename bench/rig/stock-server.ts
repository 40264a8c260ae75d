// `roam` as it would be written on an unchanged Colyseus server. It takes `serve`'s --max-players.
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { parseArgs } from "node:util";
import { type Client, Room, Server } from "@colyseus/core";
import { Encoder, type SchemaType, StateView, schema, t } from "@colyseus/schema";
import { WebSocketTransport } from "@colyseus/ws-transport";
import { torusFor } from "../../loadtest/local-server.ts";
import { HYSTERESIS } from "../../server/interest/interest.ts";
import { DEFAULT_VIEW_RADIUS } from "../../server/interest/view-radius.ts";
import { TOP_SPEED } from "../../shared/map/scale.ts";
import { InputMessage } from "../../shared/protocol/input.ts";
import { ROOM_NAME } from "../../shared/protocol/room.ts";
import { Random } from "../../shared/sequence/random.ts";
import { TICK_RATE, TICKS_PER_PATCH } from "../../shared/sim/constants.ts";
import { Space } from "../../shared/space/space.ts";
import { SpatialIndex } from "../../shared/space/spatial-index.ts";

const { values } = parseArgs({ strict: false });
const space = new Space(torusFor(Number(values["max-players"])));
// As in wrapworld, so that as many are in view.
const LEAVE_RADIUS = DEFAULT_VIEW_RADIUS * (1 + HYSTERESIS);
const REFRESH_PATCHES = 4;

const Ship = schema({ name: t.string(), x: t.float32(), y: t.float32(), aim: t.angle({ bits: 8 }) }, "Ship");
const Ships = schema({ players: t.map(Ship).view() }, "Ships");

interface Seat {
  x: number;
  y: number;
  ship: SchemaType<typeof Ship>;
  view: StateView;
  visible: Set<Seat>;
}

/** A StateView for each client, and x and y in every patch. It has a spatial index and hysteresis too. */
class StockRoom extends Room<{ state: SchemaType<typeof Ships>; input: InputMessage }> {
  override inputs = this.defineInput(InputMessage, { bufferMaxSize: 8 });
  override state = new Ships();
  readonly #seats: Seat[] = [];
  readonly #index = new SpatialIndex<Seat>(space, DEFAULT_VIEW_RADIUS / 2);
  readonly #random = new Random(1);
  readonly #found: Seat[] = [];
  #patch = 0;

  override onCreate(): void {
    this.setFixedTimestep(({ tick }) => {
      for (const client of this.clients) this.#move(client, this.inputs.get(client.sessionId).next());
      if (tick % TICKS_PER_PATCH === 0) this.broadcastPatch();
    }, TICK_RATE);
    this.patchRate = null;
  }

  override onJoin(client: Client, { name }: { name: string }): void {
    const place = { x: this.#random.between(0, space.width), y: this.#random.between(0, space.height) };
    const ship = new Ship({ name, aim: 0, ...place });
    this.state.players.set(client.sessionId, ship);
    client.view = new StateView();
    client.userData = { ...place, ship, view: client.view, visible: new Set() } satisfies Seat;
    this.#seats.push(client.userData);
  }

  #move({ userData: seat }: Client, input: InputMessage | undefined): void {
    if (!input) return;
    seat.ship.x = seat.x = space.confineX(seat.x + input.moveX * TOP_SPEED);
    seat.ship.y = seat.y = space.confineY(seat.y + input.moveY * TOP_SPEED);
    seat.ship.aim = input.aim;
  }

  override onBeforePatch(): void {
    this.#index.rebuild(this.#seats);
    for (let at = ++this.#patch % REFRESH_PATCHES; at < this.#seats.length; at += REFRESH_PATCHES) {
      const seat = this.#seats[at];
      for (const other of seat.visible) {
        if (space.distance(seat, other) <= LEAVE_RADIUS) continue;
        seat.visible.delete(other);
        seat.view.remove(other.ship);
      }
      const count = this.#index.query(seat.x, seat.y, DEFAULT_VIEW_RADIUS, this.#found);
      for (let near = 0; near < count; near++) {
        const other = this.#found[near];
        if (seat.visible.has(other)) continue;
        seat.visible.add(other);
        seat.view.add(other.ship);
      }
    }
  }
}

Encoder.BUFFER_SIZE = 1024 * 1024;
const http = createServer();
const server = new Server({ transport: new WebSocketTransport({ server: http }), greet: false });
server.define(ROOM_NAME, StockRoom);
await server.listen(0, "127.0.0.1");
console.log(`http://127.0.0.1:${(http.address() as AddressInfo).port}`);

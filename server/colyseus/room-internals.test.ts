// Each test names a private part of Colyseus that the server relies on, so that an upgrade which changes it fails here.
import { EventEmitter } from "node:events";
import { connectClientToRoom, LocalDriver, LocalPresence, matchMaker, Protocol, Room } from "@colyseus/core";
import { WebSocketClient } from "@colyseus/ws-transport";
import { afterAll, beforeAll, expect, test, vi } from "vitest";
import { WebSocket } from "ws";
import { InputMessage } from "../../shared/protocol/input.ts";
import { closeRoom, hasConfirmedJoin, holdSeat, reserveSeat, rowOf, treatAsJoined } from "./room-internals.ts";
import { monitorSeesOurRooms } from "./room-monitor.ts";

class BareRoom extends Room {
  inputs = this.defineInput(InputMessage);
  onJoin = vi.fn();
  onDispose = vi.fn();
}

beforeAll(async () => {
  globalThis.WebSocket ??= WebSocket;
  matchMaker.setHealthChecksEnabled(false);
  await matchMaker.setup(new LocalPresence(), new LocalDriver());
  matchMaker.defineRoomType("bare", BareRoom);
  await matchMaker.accept();
});

afterAll(async () => {
  const rows = await matchMaker.query();
  await Promise.all(rows.map(({ roomId }) => closeRoom(matchMaker.getLocalRoomById(roomId), 4000)));
});

const open = async () => matchMaker.getLocalRoomById((await matchMaker.createRoom("bare", {})).roomId);

async function enter(room, sessionId, options = {}) {
  await reserveSeat(room, sessionId, options);
  const socket = Object.assign(new EventEmitter(), { readyState: WebSocket.OPEN, send() {}, close() {} });
  const client = new WebSocketClient(sessionId, socket);
  await connectClientToRoom(room, client, {}, {});
  return Object.assign(client, { confirm: () => socket.emit("message", Buffer.of(Protocol.JOIN_ROOM)) });
}

test("Room._listing is the room's row in the driver", async () => {
  const room = await open();
  expect(rowOf(room)).toBe(await matchMaker.driver.findOne({ roomId: room.roomId }));
});

test("Room._reserveSeat lets a client in, and passes its options to onJoin", async () => {
  const room = await open();
  const client = await enter(room, "ada", { name: "Ada" });
  expect(room.onJoin).toHaveBeenCalledWith(client, { name: "Ada" }, undefined);
});

test("Room._events and Room._reservedSeatTimeouts let a room close while a seat is reserved", async () => {
  const room = await open();
  await enter(room, "ada");
  await reserveSeat(room, "never comes", {});
  await closeRoom(room, 4000);
  await expect.poll(() => room.onDispose, { timeout: 1000 }).toHaveBeenCalledOnce();
});

test("Room.allowReconnection needs no more of a client than its id and token", async () => {
  const room = await open();
  const [back, gone] = [holdSeat(room, "ada", "her token", 30), holdSeat(room, "bob", "his token", 0)];
  expect(room.hasReservedSeat("ada")).toBe(false);
  const socket = Object.assign(new EventEmitter(), { readyState: WebSocket.OPEN, send() {}, close() {} });
  await connectClientToRoom(room, new WebSocketClient("ada", socket), {}, { reconnectionToken: "her token" });
  expect([await back, await gone, rowOf(room).clients]).toEqual([true, false, 1]);
});

test("Client.reconnectionToken is sent after onJoin, which may replace it", async () => {
  const room = await open();
  room.onJoin.mockImplementation((client) => Object.assign(client, { reconnectionToken: "our own token" }));
  const raw = vi.spyOn(WebSocketClient.prototype, "raw");
  await enter(room, "ada");
  expect(Buffer.from(raw.mock.calls[0][0]).toString("latin1")).toContain("our own token");
  raw.mockRestore();
});

test("the monitor adds Room.getInspectData and Room._forceClientDisconnect", async () => {
  await import("@colyseus/monitor");
  expect([monitorSeesOurRooms(), typeof Room.prototype._forceClientDisconnect]).toEqual([true, "function"]);
});

test("Client._enqueuedMessages lasts until the client confirms its join", async () => {
  const client = await enter(await open(), "ada");
  expect(hasConfirmedJoin(client)).toBe(false);
  client.confirm();
  expect(hasConfirmedJoin(client)).toBe(true);
});

test("Client._enqueuedMessages is all that keeps allowReconnection from holding an unconfirmed seat", async () => {
  const room = await open();
  const client = await enter(room, "ada");
  treatAsJoined(client);
  room.allowReconnection(client, 1).catch(() => {});
  expect(room.hasReservedSeat("ada", "another token")).toBe(false);
  room.clients.delete(client);
  expect(room.checkReconnectionToken(client.reconnectionToken)).toBe("ada");
});

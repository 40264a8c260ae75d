// Sockets and nothing else: plain `ws`, which reads each message and sends each client 15 patches of a usual size a second.
// It says just enough of Colyseus's protocol for the load tester's bots to join.
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { Protocol } from "@colyseus/sdk";
import { type WebSocket, WebSocketServer } from "ws";
import { TICK_MS, TICKS_PER_PATCH } from "../../shared/sim/constants.ts";

const PATCH_BYTES = 52;
const text = (word: string): number[] => [word.length, ...Buffer.from(word)];
/** A reconnection token, the serializer's name, and no handshake. */
const WELCOME = Buffer.of(Protocol.JOIN_ROOM, ...text("token"), ...text("none"), 0);
const patch = Buffer.alloc(PATCH_BYTES, Protocol.ROOM_STATE_PATCH);

const joined = new Set<WebSocket>();
let seats = 0;
const http = createServer((request, response) => {
  request.resume();
  response.setHeader("content-type", "application/json");
  response.end(JSON.stringify({ name: "match", roomId: "bare", processId: "bare", sessionId: `seat${++seats}` }));
});
new WebSocketServer({ server: http }).on("connection", (socket) => {
  socket.send(WELCOME);
  socket.on("error", () => {}).on("close", () => joined.delete(socket));
  socket.on("message", ([code]: Buffer) => {
    if (code === Protocol.LEAVE_ROOM) socket.close();
    if (code !== Protocol.JOIN_ROOM) return;
    socket.send(Buffer.of(Protocol.ROOM_STATE));
    joined.add(socket);
  });
});
setInterval(() => {
  for (const socket of joined) socket.send(patch);
}, TICK_MS * TICKS_PER_PATCH);
http.listen(0, "127.0.0.1", () => console.log(`http://127.0.0.1:${(http.address() as AddressInfo).port}`));

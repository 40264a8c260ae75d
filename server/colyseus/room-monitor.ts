// What the server relies on in @colyseus/monitor, which works by adding methods to Colyseus's `Room`.
import { Room } from "@colyseus/core";

/** Call it once the monitor is imported. It is false if npm gave the monitor another copy of Colyseus. */
export const monitorSeesOurRooms = (): boolean => "getInspectData" in Room.prototype;

/** Replaces what the monitor's disconnect button does, which is to close the socket as if it had dropped. */
export function onMonitorDisconnect(room: Room, disconnect: (sessionId: string) => void): void {
  Object.assign(room, { _forceClientDisconnect: disconnect });
}

import type { HostOptions } from "../../shared/protocol/room.ts";
import { linkTo, readAddress, SERVER_URL } from "./address.ts";
import { getJson, poll } from "./api.ts";
import { forgetSeat } from "./seat.ts";

const EVERY_MS = 300;

/** Under `serve --watch` the server restarts on each save. The page then reloads into a room with the new rules. */
export async function reloadWithServer(playerName: () => string | undefined): Promise<void> {
  const offer = await getJson<HostOptions & { reloads?: boolean }>("api/options").catch(() => undefined);
  if (!offer?.reloads) return;
  const watching = new AbortController();
  let wasDown = false;
  await poll(EVERY_MS, watching.signal, async () => {
    const up = await fetch(new URL("readyz", SERVER_URL)).then(
      ({ ok }) => ok,
      () => false,
    );
    if (up && wasDown) watching.abort();
    wasDown ||= !up;
  });
  const { room, ...address } = readAddress();
  const playing = room !== undefined && !address.spectate;
  addEventListener("pagehide", forgetSeat);
  location.replace(linkTo(playing ? { ...address, name: playerName() || "Player" } : address));
}

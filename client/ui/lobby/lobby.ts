import type { HostOptions, RoomListing } from "../../../shared/protocol/room.ts";
import type { ReplayListing } from "../../../shared/replay/format.ts";
import type { ConnectOptions } from "../../net/session.ts";
import type { Address } from "../address.ts";
import { getJson, poll } from "../api.ts";
import { h, setText, show } from "../dom.ts";
import type { Stored } from "../storage.ts";
import { resultList, roomList } from "./lists.ts";
import { NewRoomForm } from "./new-room.ts";
import { QuickPlayForm } from "./quick-play.ts";
import { createTorus } from "./torus.ts";

export interface LobbyOptions {
  name: Stored<string>;
  /** The room that the link invites to, and the mode and map that it suggests. */
  address: Address;
  hasToken: boolean;
  signal: AbortSignal;
  onJoin: (options: ConnectOptions) => void;
  onReplay: (id: string) => void;
}

const ROOMS_EVERY_MS = 2500;
const RESULTS_EVERY_MS = 5000;

function card(title: string, ...children: HTMLElement[]): HTMLElement {
  return h("section", { class: "card", "aria-label": title }, h("h2", {}, title), ...children);
}

export function createLobby(options: LobbyOptions): HTMLElement {
  const { name, address, signal, hasToken, onJoin, onReplay } = options;
  const warning = h("p", { class: "warning", role: "status", hidden: "" });
  const rooms = roomList(onJoin);
  const results = resultList(onReplay);
  const newRoom = new NewRoomForm(onJoin);
  const quickPlay = new QuickPlayForm(name, address.room, onJoin);
  let offer: HostOptions | undefined;

  void poll(ROOMS_EVERY_MS, signal, async () => {
    let problem = "";
    try {
      if (!offer) {
        offer = await getJson<HostOptions>("api/options");
        newRoom.offer(offer, address.map);
        quickPlay.offer(offer, address.mode, (mode) => newRoom.chooseMode(mode));
      }
      if (offer.tokenNeeded && !hasToken) problem = "This server needs an access token. Ask its host for a link.";
      rooms.show(await getJson<RoomListing[]>("api/rooms"));
    } catch {
      problem ||= "Cannot reach the server. Still trying…";
    }
    setText(warning, problem);
    show(warning, problem);
  });
  // The warning above covers a failure here.
  void poll(RESULTS_EVERY_MS, signal, () => getJson<ReplayListing[]>("api/replays").then(results.show, () => {}));

  return h(
    "div",
    { class: "lobby" },
    h(
      "header",
      {},
      createTorus(signal),
      h("h1", {}, "wrap", h("span", {}, "world")),
      h("p", { class: "tagline" }, "Fly off one edge. Come back on the other."),
      quickPlay.element,
      warning,
    ),
    h(
      "div",
      { class: "cards" },
      card("Rooms", rooms.element),
      card("New room", newRoom.element),
      card("Recent matches", results.element),
    ),
  );
}

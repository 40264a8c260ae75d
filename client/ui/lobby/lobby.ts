import { type HostOptions, MAX_NAME_LENGTH, type RoomListing } from "../../../shared/protocol/room.ts";
import type { ReplayListing } from "../../../shared/replay/format.ts";
import type { ConnectOptions } from "../../net/session.ts";
import { getJson, poll } from "../api.ts";
import { button, h, setText, show } from "../dom.ts";
import type { Stored } from "../storage.ts";
import { resultList, roomList } from "./lists.ts";
import { NewRoomForm } from "./new-room.ts";
import { createTorus } from "./torus.ts";

export interface LobbyOptions {
  name: Stored<string>;
  /** The room that the link invites to. */
  invitation: string | undefined;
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

function playForm({ name, invitation: roomId, onJoin }: LobbyOptions): HTMLElement {
  const input = h("input", {
    maxlength: String(MAX_NAME_LENGTH),
    placeholder: "Your name",
    "aria-label": "Your name",
    autocomplete: "nickname",
    enterkeyhint: "go",
    spellcheck: "false",
  });
  input.value = name.value ?? "";
  input.addEventListener("input", () => {
    name.value = input.value;
  });
  // On a phone the focus would raise the keyboard over the page.
  if (matchMedia("(pointer: fine)").matches) queueMicrotask(() => input.focus({ preventScroll: true }));
  const form = h(
    "form",
    { class: "play" },
    roomId && h("p", { class: "invited" }, "You have been invited to a room."),
    input,
    h("button", { class: "primary" }, roomId ? "Join the room" : "Quick play"),
    roomId && button("Just watch", () => onJoin({ roomId, spectate: true }), { class: "quiet" }),
  );
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    onJoin({ roomId });
  });
  return form;
}

export function createLobby(options: LobbyOptions): HTMLElement {
  const { signal, hasToken, onJoin, onReplay } = options;
  const warning = h("p", { class: "warning", role: "status", hidden: "" });
  const rooms = roomList(onJoin);
  const results = resultList(onReplay);
  const newRoom = new NewRoomForm(onJoin);
  let offer: HostOptions | undefined;

  void poll(ROOMS_EVERY_MS, signal, async () => {
    let problem = "";
    try {
      if (!offer) {
        offer = await getJson<HostOptions>("api/options");
        newRoom.offer(offer);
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
      playForm(options),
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

import type { RoomListing } from "../../../shared/protocol/room.ts";
import type { ReplayListing } from "../../../shared/replay/format.ts";
import { plural } from "../../../shared/text/plural.ts";
import type { ConnectOptions } from "../../net/session.ts";
import { button, h, setText, show } from "../dom.ts";
import { KeyedList, type Row } from "../keyed-list.ts";
import { agoOf, clockOf, scoreOf, titleOf } from "../wording.ts";
import { mapPicture } from "./choices.ts";

interface Listing<Item> {
  element: HTMLElement;
  show: (items: Item[]) => void;
}

const MAX_ROWS = 50;
const PHASES: Record<string, string> = { waiting: "warming up", countdown: "starting", finished: "between matches" };

function listing<Item>(
  whenEmpty: string,
  keyOf: (item: Item) => string,
  build: (item: Item) => Row<Item>,
): Listing<Item> {
  const list = new KeyedList(h("ul", { class: "listing" }), keyOf, build);
  const empty = h("p", { class: "empty" }, "Loading…");
  return {
    element: h("div", {}, list.element, empty),
    show(items) {
      list.show(items.slice(0, MAX_ROWS));
      setText(empty, whenEmpty);
      show(empty, items.length === 0);
    },
  };
}

const about = (title: string, detail: HTMLElement): HTMLElement => h("div", {}, h("strong", {}, title), detail);

export function roomList(onJoin: (options: ConnectOptions) => void): Listing<RoomListing> {
  return listing<RoomListing>(
    "No public rooms yet. Quick play opens one.",
    ({ roomId }) => roomId,
    ({ roomId, mode, map }) => {
      const detail = h("small");
      const seats = h("span", { class: "seats", title: "Players and seats" });
      const watch = button("Watch", () => onJoin({ roomId, spectate: true }), { class: "quiet" });
      const join = button("Join", () => onJoin({ roomId }));
      return {
        element: h("li", {}, mapPicture(map), about(`${titleOf(mode)} · ${titleOf(map)}`, detail), seats, watch, join),
        update({ phase, players, maxPlayers, bots, spectators }) {
          const parts = [PHASES[phase] ?? phase, bots && plural(bots, "bot"), spectators && `${spectators} watching`];
          setText(detail, parts.filter(Boolean).join(" · "));
          setText(seats, `${players}/${maxPlayers}`);
          join.disabled = players >= maxPlayers;
          setText(join, join.disabled ? "Full" : "Join");
        },
      };
    },
  );
}

export function resultList(onReplay: (id: string) => void): Listing<ReplayListing> {
  return listing<ReplayListing>(
    "Finished public matches appear here, to be watched again.",
    ({ id }) => id,
    ({ id, mode, map, result, seconds, scores, endedAt }) => {
      const detail = h("small");
      const text = about(result || "Unfinished", detail);
      const best = scores.slice(0, 3).map(({ name, score }) => `${name} ${scoreOf(score)}`);
      text.append(h("small", {}, best.join(" · ")));
      return {
        element: h(
          "li",
          {},
          text,
          button("Replay", () => onReplay(id)),
        ),
        update: () =>
          setText(
            detail,
            [titleOf(mode), titleOf(map), clockOf(seconds), agoOf(Date.now() - Date.parse(endedAt))].join(" · "),
          ),
      };
    },
  );
}

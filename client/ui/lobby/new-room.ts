import type { HostOptions } from "../../../shared/protocol/room.ts";
import type { ConnectOptions } from "../../net/session.ts";
import { h, setText } from "../dom.ts";
import { titleOf } from "../wording.ts";

const SHAPES = ["The map is walled in.", "The map wraps one way.", "The map wraps both ways."];

/** Makes a room with a choice of what the host offers. */
export class NewRoomForm {
  readonly element: HTMLFormElement;
  readonly #mode = h("select", { "aria-label": "Mode" });
  readonly #map = h("select", { "aria-label": "Map" });
  readonly #description = h("p", { class: "description" });

  constructor(onJoin: (options: ConnectOptions) => void) {
    const isPrivate = h("input", { type: "checkbox" });
    this.element = h(
      "form",
      { class: "new-room" },
      h("label", {}, "Mode", this.#mode),
      h("label", {}, "Map", this.#map),
      this.#description,
      h("label", { class: "check", title: "Unlisted: only those with its link can join" }, isPrivate, "Private"),
      h("button", {}, "Create room"),
    );
    this.element.addEventListener("submit", (event) => {
      event.preventDefault();
      const [mode, map] = [this.#mode.value || undefined, this.#map.value || undefined];
      onJoin({ create: true, private: isPrivate.checked, mode, map });
    });
  }

  offer({ modes, maps }: HostOptions): void {
    this.#mode.append(...modes.map(({ name }) => new Option(titleOf(name), name)));
    this.#map.append(...maps.map(({ name }) => new Option(titleOf(name), name)));
    const describe = (): void => {
      const { edgeX, edgeY } = maps[this.#map.selectedIndex];
      const shape = SHAPES[[edgeX, edgeY].filter((edge) => edge === "wrap").length];
      setText(this.#description, `${modes[this.#mode.selectedIndex].description} ${shape}`.trim());
    };
    this.element.addEventListener("change", describe);
    describe();
  }
}

import type { HostOptions } from "../../../shared/protocol/room.ts";
import type { ConnectOptions } from "../../net/session.ts";
import { h, setText } from "../dom.ts";
import { titleOf } from "../wording.ts";
import { Choices, mapPicture } from "./choices.ts";

/** By the number of axes that wrap. */
const SHAPES = ["is walled in", "wraps one way", "wraps both ways"];

/** Makes a room with a choice of what the host offers. */
export class NewRoomForm {
  readonly element: HTMLFormElement;
  readonly #mode = h("select", { "aria-label": "Mode" });
  readonly #maps = new Choices("Map", "maps");
  readonly #description = h("p", { class: "description" });

  constructor(onJoin: (options: ConnectOptions) => void) {
    const isPrivate = h("input", { type: "checkbox" });
    this.element = h(
      "form",
      { class: "new-room" },
      this.#maps.element,
      this.#description,
      this.#mode,
      h("label", { class: "check", title: "Unlisted: only those with its link can join" }, isPrivate, "Private"),
      h("button", {}, "Create room"),
    );
    this.element.addEventListener("submit", (event) => {
      event.preventDefault();
      onJoin({ create: true, private: isPrivate.checked, mode: this.#mode.value || undefined, map: this.#maps.value });
    });
  }

  offer({ modes, maps }: HostOptions, wantedMap: string | undefined): void {
    const names = maps.map(({ name }) => name);
    this.#mode.append(...modes.map(({ name }) => new Option(titleOf(name), name)));
    this.#maps.offer(names, wantedMap, (name) => [mapPicture(name), h("span", {}, titleOf(name))]);
    const describe = (): void => {
      const { name, width, height, edgeX, edgeY } = maps.find(({ name }) => name === this.#maps.value) ?? maps[0];
      const shape = SHAPES[[edgeX, edgeY].filter((edge) => edge === "wrap").length];
      setText(
        this.#description,
        `${titleOf(name)} ${shape}, and is ${Math.round(width)} by ${Math.round(height)} units.`,
      );
    };
    this.#maps.element.addEventListener("change", describe);
    describe();
  }

  chooseMode(mode: string): void {
    this.#mode.value = mode;
  }
}

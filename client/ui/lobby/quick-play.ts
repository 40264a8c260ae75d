import { type HostOptions, MAX_NAME_LENGTH } from "../../../shared/protocol/room.ts";
import type { ConnectOptions } from "../../net/session.ts";
import { button, h, setText, show } from "../dom.ts";
import { isTouchScreen } from "../media.ts";
import { Stored } from "../storage.ts";
import { titleOf } from "../wording.ts";
import { Choices } from "./choices.ts";

function nameField(name: Stored<string>): HTMLElement {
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
  if (!isTouchScreen()) queueMicrotask(() => input.focus({ preventScroll: true }));
  return input;
}

/** A name, a choice of mode and one button. With an invitation, the room has already chosen the mode. */
export class QuickPlayForm {
  readonly element: HTMLFormElement;
  readonly #modes = new Choices("Game", "modes");
  readonly #description = h("p", { class: "description" });
  /** Chosen by hand, so that a host's new default still reaches those who never chose. */
  readonly #lastMode = new Stored<string>("localStorage", "mode");

  constructor(name: Stored<string>, roomId: string | undefined, onJoin: (options: ConnectOptions) => void) {
    const above = roomId
      ? [h("p", { class: "invited" }, "You have been invited to a room.")]
      : [this.#modes.element, this.#description];
    this.element = h(
      "form",
      { class: "play" },
      ...above,
      nameField(name),
      h("button", { class: "primary" }, roomId ? "Join the room" : "Quick play"),
      roomId && button("Just watch", () => onJoin({ roomId, spectate: true }), { class: "quiet" }),
    );
    this.element.addEventListener("submit", (event) => {
      event.preventDefault();
      const mode = this.#modes.value;
      onJoin(roomId || !mode ? { roomId } : { mode });
    });
  }

  /** `onMode` is told the first choice, and each change. */
  offer({ modes }: HostOptions, wanted: string | undefined, onMode: (mode: string) => void): void {
    const names = modes.map(({ name }) => name);
    const describe = (): void => {
      const mode = modes.find(({ name }) => name === this.#modes.value) ?? modes[0];
      setText(this.#description, mode.description);
      onMode(mode.name);
    };
    this.#modes.offer(names, wanted ?? this.#lastMode.value, (name) => [titleOf(name)]);
    this.#modes.element.addEventListener("change", () => {
      this.#lastMode.value = this.#modes.value;
      describe();
    });
    show(this.#modes.element, modes.length > 1);
    describe();
  }
}

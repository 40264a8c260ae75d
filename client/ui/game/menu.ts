import { button, h } from "../dom.ts";
import { invitation } from "./invitation.ts";

export interface MenuOptions {
  title: string;
  description: string | undefined;
  link: string;
  hints: HTMLElement;
  scores: HTMLElement;
  /** Switches, such as the debug overlay's. */
  extras: HTMLElement[];
  onLeave: () => void;
}

/** The dialog behind Esc. The game goes on under it. */
export function createMenu({
  title,
  description,
  link,
  hints,
  scores,
  extras,
  onLeave,
}: MenuOptions): HTMLDialogElement {
  const back = button("Back to the game", () => dialog.close(), { class: "primary", autofocus: "" });
  const dialog = h(
    "dialog",
    { class: "card menu", "aria-label": "Menu" },
    h("h2", {}, title),
    description && h("p", {}, description),
    scores,
    hints,
    invitation(link),
    ...extras,
    h("div", { class: "actions" }, back, button("Leave", onLeave)),
  );
  return dialog;
}

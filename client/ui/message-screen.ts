import { button, h } from "./dom.ts";

export interface Message {
  title: string;
  detail?: string;
  /** Something is under way. */
  busy?: boolean;
  /** By label. The first is the main one. */
  actions: Record<string, (() => void) | undefined>;
}

/** Fills the page with one message and what can be done about it. */
export function showMessage(root: HTMLElement, { title, detail, busy, actions }: Message): void {
  const buttons = Object.entries(actions)
    .flatMap(([label, act]) => (act ? { label, act } : []))
    .map(({ label, act }, place) => button(label, act, place === 0 && !busy ? { class: "primary" } : {}));
  const card = h(
    "div",
    { class: "card", role: busy ? "status" : "alert", tabindex: "-1" },
    busy && h("div", { class: "spinner" }),
    h("h1", {}, title),
    detail && h("p", {}, detail),
    h("div", { class: "actions" }, ...buttons),
  );
  root.replaceChildren(h("div", { class: "message" }, card));
  // Not a button: the player may still be pressing Space to fire.
  card.focus();
}

import { optional } from "../../optional.ts";
import { button, h, setText } from "../dom.ts";

const CONFIRM_MS = 2500;

/** The Clipboard API needs https, and a game on a home network is served over plain http. */
async function copy(field: HTMLInputElement): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(field.value);
    return true;
  } catch {
    field.focus();
    field.select();
    const copied = optional(() => document.execCommand("copy")) ?? false;
    if (copied) field.blur();
    return copied;
  }
}

/** A link, and a button that copies it. */
export function invitation(link: string): HTMLElement {
  const field = h("input", { readonly: "", value: link, "aria-label": "Invitation link" });
  field.addEventListener("focus", () => field.select());
  const action = button("Copy link", async () => {
    setText(action, (await copy(field)) ? "Copied" : "Copy it by hand");
    setTimeout(() => setText(action, "Copy link"), CONFIRM_MS);
  });
  return h("div", { class: "invitation" }, field, action);
}

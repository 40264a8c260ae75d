import type { Rules } from "../../../shared/sim/rules.ts";
import { type Binding, bindingsOf } from "../controls/bindings.ts";
import { h } from "../dom.ts";
import { titleOf } from "../wording.ts";

export type Role = "armed" | "unarmed" | "spectator" | "replay";
export type Device = "keys" | "touch" | "pad";
type Hint = [control: string, action: string];

const MOVE_VERBS = { direct: "move", thrust: "thrust", forward: "steer", custom: "move" };
const WATCH: Hint[] = [
  ["← →", "follow a player"],
  ["C", "whole map"],
];
const REPLAY: Hint[] = [["Space", "pause"], ["J L", "back, forward"], ...WATCH];
const ALWAYS: Hint[] = [
  ["M", "mute"],
  ["Esc", "menu"],
];

/** The main hints for each device, and the keys that only the menu lists. */
function hintsOf(role: Role, rules: Rules): Record<Device | "moreKeys", Hint[]> {
  if (role === "spectator" || role === "replay")
    return { keys: role === "replay" ? REPLAY : WATCH, touch: [], pad: [], moreKeys: [] };
  const move = MOVE_VERBS[rules.movement?.kind ?? "direct"];
  const armed = (...hints: Hint[]): Hint[] => (role === "armed" ? hints : []);
  // A route knows nothing of a custom movement, such as its gravity, so it is not advertised there.
  const goTo = (control: string): Hint[] => (rules.movement?.kind === "custom" ? [] : [[control, "fly there"]]);
  const buttons = (controlOf: (binding: Binding) => string): Hint[] =>
    bindingsOf(rules).map((binding) => [controlOf(binding), titleOf(binding.name).toLowerCase()]);
  return {
    keys: [
      ["WASD", move],
      ...armed(["Mouse", "aim and fire"]),
      ...buttons(({ keys }) => keys[0].replace("Key", "")),
      ...goTo(role === "armed" ? "Right-click" : "Click"),
    ],
    moreKeys: [["Arrows", move], ...armed(["IJKL", "aim and fire"], ["Space", "fire"]), ["C", "whole map"]],
    // A touch screen's buttons carry their own names.
    touch: [[role === "armed" ? "Drag left" : "Drag", move], ...armed(["Drag right", "fire"]), ...goTo("Tap")],
    pad: [["Left stick", move], ...armed(["Right stick", "aim and fire"]), ...buttons(({ pad }) => pad)],
  };
}

function list(hints: Hint[], device: Device): HTMLElement {
  const items = hints.map(([control, action]) => h("li", {}, h("kbd", {}, control), action));
  return h("ul", { class: `for-${device}` }, ...items);
}

/** The main controls, or all of them. The style sheet shows those for the device that was used last. */
export function controlHints(role: Role, rules: Rules, all = false): HTMLElement {
  const { keys, moreKeys, touch, pad } = hintsOf(role, rules);
  const keyHints = all ? [...keys, ...moreKeys, ...ALWAYS] : keys;
  return h("div", { class: "hints" }, list(keyHints, "keys"), list(touch, "touch"), list(pad, "pad"));
}

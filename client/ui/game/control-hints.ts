import { h } from "../dom.ts";

export type Role = "armed" | "unarmed" | "spectator" | "replay";
type Hint = [keys: string, action: string];

const WATCH: Hint[] = [
  ["← →", "follow a player"],
  ["C", "whole map"],
];
const KEYS: Record<Role, Hint[]> = {
  armed: [
    ["WASD", "move"],
    ["Mouse", "aim and fire"],
    ["Right-click", "fly there"],
    ["IJKL", "fire by keys"],
  ],
  unarmed: [
    ["WASD", "move"],
    ["Click", "fly there"],
  ],
  spectator: WATCH,
  replay: [["Space", "pause"], ["J L", "back, forward"], ...WATCH],
};
const TOUCH: Record<Role, Hint[]> = {
  armed: [
    ["Drag left", "move"],
    ["Drag right", "fire"],
    ["Tap", "fly there"],
  ],
  unarmed: [
    ["Drag", "move"],
    ["Tap", "fly there"],
  ],
  spectator: [],
  replay: [],
};
const MOVE: Hint[] = [
  ["Arrows", "move"],
  ["Left stick", "move"],
];
const MORE: Record<Role, Hint[]> = {
  armed: [...MOVE, ["Right stick", "aim and fire"], ["Space", "fire"], ["C", "whole map"]],
  unarmed: [...MOVE, ["C", "whole map"]],
  spectator: [],
  replay: [],
};

function list(hints: Hint[], className: string): HTMLElement {
  return h("ul", { class: className }, ...hints.map(([keys, action]) => h("li", {}, h("kbd", {}, keys), action)));
}

/** The main controls, or all of them. The style sheet shows those for keys or those for touch. */
export function controlHints(role: Role, all = false): HTMLElement {
  const keys: Hint[] = all ? [...KEYS[role], ...MORE[role], ["M", "mute"], ["Esc", "menu"]] : KEYS[role];
  return h("div", { class: "hints" }, list(keys, "for-keys"), list(TOUCH[role], "for-touch"));
}

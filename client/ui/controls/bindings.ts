import type { Rules } from "../../../shared/sim/rules.ts";

/** Indices in the standard mapping. */
export const PadButton = { A: 0, B: 1, X: 2, Y: 3, LB: 4, RB: 5, LT: 6, RT: 7, Back: 8, L3: 10, R3: 11 } as const;

/** What presses one of the mode's buttons. */
export interface Binding {
  name: string;
  /** As `KeyboardEvent.code` has them. The first is the one in the hints. */
  keys: string[];
  pad: keyof typeof PadButton;
}

const KEYS = ["KeyE", "KeyQ", "KeyF", "KeyR", "KeyX", "KeyZ", "KeyV", "KeyB"];
/** A thumb is on each stick while aiming, so the shoulder buttons come first. A, RB and RT fire. */
const ARMED_PAD = ["LB", "LT", "B", "X", "Y", "L3", "R3", "Back"] as const;
const UNARMED_PAD = ["A", "B", "X", "Y", "RB", "LB", "RT", "LT"] as const;

/** Buttons get their keys by their order in the mode. Where Space does not fire, it is the first. */
export function bindingsOf({ buttons = [], weapon }: Pick<Rules, "buttons" | "weapon">): Binding[] {
  const keys = weapon ? KEYS : ["Space", ...KEYS];
  const pad = weapon ? ARMED_PAD : UNARMED_PAD;
  return buttons.map((name, place) => ({ name, keys: [keys[place], `Digit${place + 1}`], pad: pad[place] }));
}

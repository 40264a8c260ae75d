import { lengthOf, type Point } from "../../../shared/space/vector.ts";

export interface PadState {
  move: Point;
  aim: Point;
  fire: boolean;
  start: boolean;
}

const DEAD_ZONE = 0.2;
/** Indices in the standard mapping. */
const Button = { a: 0, rightBumper: 5, rightTrigger: 7, start: 9, up: 12, down: 13, left: 14, right: 15 };

/** Rescales what lies outside the dead zone, so that a slight push is a slow move. */
function stick(x = 0, y = 0): Point {
  const length = lengthOf(x, y);
  const scale = length > DEAD_ZONE ? Math.min(1, (length - DEAD_ZONE) / (1 - DEAD_ZONE)) / length : 0;
  return { x: x * scale, y: y * scale };
}

/** The standard gamepad that was touched last, if there is one. Some browsers offer none over plain http. */
export function readGamepad(): PadState | null {
  const pads = (navigator.getGamepads?.() ?? []).filter((pad) => pad?.mapping === "standard") as Gamepad[];
  const [pad] = pads.sort((a, b) => b.timestamp - a.timestamp);
  if (!pad) return null;
  const down = (button: number): number => Number(pad.buttons[button]?.pressed ?? false);
  const cross = { x: down(Button.right) - down(Button.left), y: down(Button.down) - down(Button.up) };
  return {
    move: cross.x || cross.y ? cross : stick(pad.axes[0], pad.axes[1]),
    aim: stick(pad.axes[2], pad.axes[3]),
    fire: [Button.a, Button.rightBumper, Button.rightTrigger].some(down),
    start: down(Button.start) > 0,
  };
}

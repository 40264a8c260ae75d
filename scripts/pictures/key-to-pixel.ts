import { type Point, TICK_RATE } from "../../shared/toolkit.ts";
import { arrow, element, INK, label, picture } from "./svg.ts";

const BOX = { width: 150, height: 62 };

const STAGES = {
  key: [0, 0, "key", "or stick, or touch"],
  input: [0, 1, "input", `${TICK_RATE} a second`],
  prediction: [2, 1, "prediction", "own player, at once"],
  interpolation: [4, 1, "interpolation", "others, a little behind"],
  ghosts: [3, 0, "ghost copies", "across the seams"],
  pixel: [1.5, 0, "pixel", "on every frame"],
  queue: [0, 2.6, "input queue", "one input a tick"],
  step: [4 / 3, 2.6, "step", "the whole world"],
  mirror: [8 / 3, 2.6, "mirror", "motion records"],
  interest: [4, 2.6, "interest", "what this client sees"],
} as const;

type Stage = keyof typeof STAGES;

/** The middle of a stage's box, or with a direction the middle of that side. */
function at(stage: Stage, across = 0, down = 0): Point {
  const [column, row] = STAGES[stage];
  return { x: 115 + 175 * column + (across * BOX.width) / 2, y: 80 + 105 * row + (down * BOX.height) / 2 };
}

/** The short way from a key to the screen, by prediction, and the long way, through the server. */
export function keyToPixel(): string {
  const boxes = (Object.keys(STAGES) as Stage[]).map((stage) => {
    const [, , name, note] = STAGES[stage];
    const { x, y } = at(stage);
    const box = element("rect", { ...at(stage, -1, -1), ...BOX, rx: 8, fill: INK.panel, stroke: INK.line });
    return box + label({ x, y: y - 10 }, name, 16) + label({ x, y: y + 13 }, note, 13, INK.faint);
  });
  const wire = 280;
  const fork = { x: at("interest").x, y: 250 };
  return picture("The way from a key press to a pixel", 930, 420, [
    element("path", { d: `M20 ${wire}H910`, stroke: INK.line, "stroke-dasharray": "6 5" }),
    label({ x: 290, y: wire - 14 }, "client", 14, INK.faint),
    label({ x: 290, y: wire + 14 }, "server", 14, INK.faint),
    ...boxes,
    arrow([at("key", 0, 1), at("input", 0, -1)], INK.cyan),
    arrow([at("input", 1), at("prediction", -1)], INK.cyan),
    arrow([at("prediction", 0.5, -1), at("ghosts", -0.5, 1)], INK.cyan),
    arrow([at("ghosts", -1), at("pixel", 1)], INK.cyan),
    label({ x: 290, y: at("input").y - 14 }, "no wait for the network", 13, INK.cyan),
    arrow([at("input", 0, 1), at("queue", 0, -1)], INK.amber),
    arrow([at("queue", 1), at("step", -1)], INK.amber),
    arrow([at("step", 1), at("mirror", -1)], INK.amber),
    arrow([at("mirror", 1), at("interest", -1)], INK.amber),
    arrow([at("interest", 0, -1), at("interpolation", 0, 1)], INK.amber),
    arrow([fork, { x: at("prediction").x, y: fork.y }, at("prediction", 0, 1)], INK.amber),
    arrow([at("interpolation", -0.5, -1), at("ghosts", 0.5, 1)], INK.amber),
    label({ x: fork.x + 26, y: wire + 16 }, "patch", 13, INK.amber),
    label({ x: 640, y: fork.y - 12 }, "restore, then replay the unanswered inputs", 13, INK.amber),
  ]);
}

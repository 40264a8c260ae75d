import { findPath } from "../../grid/paths.ts";
import { blankMover } from "../../sim/mover.ts";
import { Physics } from "../../sim/physics.ts";
import { limitLength } from "../../space/vector.ts";
import { Cell } from "../cell.ts";
import { TOP_SPEED } from "../scale.ts";

export const cellsOf = ({ cells }, value) => [...cells.keys()].filter((cell) => cells[cell] === value);

/** Walks a real player from spawn to spawn, through the centres of cells. Returns how many spawns it stood on. */
export function walkSpawns(map) {
  const { space, terrain } = map;
  const spawns = cellsOf(terrain, Cell.spawn);
  const body = { ...blankMover(), ...terrain.centre(spawns[0]) };
  const physics = new Physics({});
  const passable = (cell) => terrain.cells[cell] !== Cell.solid;
  for (let reached = 1; reached < spawns.length; reached++) {
    const path = findPath(terrain.grid, { from: spawns[reached - 1], to: spawns[reached], passable });
    if (!path) return reached;
    for (const goal of path.cells.map((cell) => terrain.centre(cell))) {
      for (let tick = 0; space.distance(body, goal) > 1; tick++) {
        if (tick === 60) return reached;
        const { x, y } = limitLength(space.offset(body, goal), TOP_SPEED);
        Object.assign(body.input, { moveX: x / TOP_SPEED, moveY: y / TOP_SPEED });
        physics.step(map, [body], [], "playing");
      }
    }
  }
  return spawns.length;
}

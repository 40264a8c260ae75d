import { outlineOf } from "../../shared/map/svg/outline.ts";
import { Navigator } from "../../shared/navigation/navigator.ts";
import { Cell, type GameMap, type Mode, type Point, parseMap, step, World } from "../../shared/toolkit.ts";
import { dot, element, INK, label, picture, viewport } from "./svg.ts";

const ROWS = [
  "............",
  "....#.......",
  "....#.......",
  "....#.......",
  "....#..#####",
  "....#.......",
  "....#.......",
];
const START = { x: 96, y: 384 };
const GOAL = { x: 672, y: 384 };
const MAX_TICKS = 400;

/** Where a player is on every third tick of its way, so that the gaps show its speed. */
function journey(map: GameMap, movement: Mode["movement"]): Point[] {
  const world = new World({ map, mode: { name: "journey", movement } });
  const player = world.addPlayer({ id: "a", name: "a" });
  world.spawn(player, START);
  const route = new Navigator(world, movement).route();
  const places: Point[] = [];
  for (let tick = 0; tick < MAX_TICKS; tick++) {
    const move = route.steer(player, GOAL);
    if (route.status !== "moving") break;
    if (tick % 3 === 0) places.push({ x: Math.round(player.x), y: Math.round(player.y) });
    step(world, new Map([["a", { moveX: move.x, moveY: move.y }]]));
  }
  return places;
}

/** One route, as each built-in kind of movement follows it. */
export function routes(): string {
  const grid = { kind: "square", cellSize: 64, rows: ROWS };
  const map = parseMap(JSON.stringify({ version: 1, edgeX: "clamp", edgeY: "clamp", grid }));
  const { space, terrain } = map;
  const walls = [...(terrain?.piecesIn(space) ?? [])].filter(({ cell }) => terrain?.cells[cell] === Cell.solid);
  const panels: [Mode["movement"], string, string][] = [
    [{ kind: "direct" }, "direct: straight legs at full speed", INK.cyan],
    [{ kind: "thrust", acceleration: 0.3 }, "thrust: brakes for corners and the goal", INK.amber],
    [{ kind: "forward", turnRate: 0.12 }, "forward: turns no tighter than it can", INK.pink],
  ];
  const parts = panels.flatMap(([movement, caption, color], column) => {
    const box = { x: 18 + 303 * column, y: 18, width: 288, height: 168 };
    return [
      element("rect", { ...box, fill: INK.panel }),
      viewport(box, space, [
        element("path", { d: outlineOf(walls.map(({ polygon }) => polygon)), fill: INK.wall }),
        ...journey(map, movement).map((place) => dot(place, 5, { fill: color })),
        dot(START, 16, { fill: color }),
        dot(GOAL, 16, { stroke: INK.text, "stroke-width": 4 }),
      ]),
      label({ x: box.x + box.width / 2, y: 208 }, caption, 14, color),
    ];
  });
  return picture(
    "One route under direct, thrust and forward movement, with a dot for every third tick",
    930,
    230,
    parts,
  );
}

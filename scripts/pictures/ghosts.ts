import { type Point, Space } from "../../shared/toolkit.ts";
import { arrow, dot, element, INK, label, picture, viewport } from "./svg.ts";

const RADIUS = 42;

/** A body on the corner of a torus: as the map holds it, and as a camera that follows it sees it. */
export function ghosts(): string {
  const space = new Space({ x: 70, y: 90, width: 320, height: 220, edgeX: "wrap", edgeY: "wrap" });
  const { x, y, width, height } = space;
  const body = { x: x + width - 18, y: y + height - 14, radius: RADIUS };
  const rival = { x: x + 78, y: y + 62, radius: 14 };
  const seam = { stroke: INK.faint, "stroke-dasharray": "6 5" };

  const copies = space.copies(body, space);
  const isGhost = (copy: Point): boolean => copy.x !== body.x || copy.y !== body.y;
  const onMap = [
    element("rect", { x, y, width, height, fill: INK.panel }),
    ...copies.map((copy) => dot(copy, RADIUS, { stroke: INK.cyan, "stroke-dasharray": "3 4" })),
    viewport(
      { x, y, width, height },
      space,
      copies.map((copy) => dot(copy, RADIUS, { fill: INK.cyan })),
    ),
    element("rect", { x, y, width, height, ...seam }),
    dot(rival, rival.radius, { fill: INK.pink }),
    ...copies.map((copy) => {
      const beside = { x: copy.x, y: copy.y + (copy.y < body.y ? -1 : 1) * (RADIUS + 12) };
      return label(beside, isGhost(copy) ? "ghost" : "body", 13, INK.cyan);
    }),
  ];

  const view = { x: body.x - width / 2, y: body.y - height / 2, width, height };
  const [ghost] = space.copies(rival, view);
  const offset = space.offset(body, rival);
  const throughCamera = [
    ...space.copies(space, view).map((corner) => element("rect", { ...corner, width, height, fill: INK.panel })),
    element("path", { d: `M${x + width} ${view.y}v${height}M${view.x} ${y + height}h${width}`, ...seam }),
    dot(body, RADIUS, { fill: INK.cyan }),
    dot(ghost, rival.radius, { fill: INK.pink }),
    arrow([body, { x: body.x + offset.x, y: body.y + offset.y }], INK.amber),
    label({ x: ghost.x + 6, y: ghost.y - 46 }, "shortest offset", 13, INK.amber),
    label({ x: ghost.x + 38, y: ghost.y + 8 }, "ghost", 13, INK.pink),
  ];
  return picture("Ghost copies of a body at the corner of a wrapped map", 840, 400, [
    ...onMap,
    label({ x: x + width / 2, y: 380 }, "The whole map: one body is drawn four times."),
    viewport({ x: 480, y, width, height }, view, throughCamera),
    label({ x: 480 + width / 2, y: 380 }, "A camera on that body: the seams do not show."),
  ]);
}

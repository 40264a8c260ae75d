import { lengthOf, type Point } from "../../../shared/space/vector.ts";

/** z points at the viewer. */
type Vector3 = [x: number, y: number, z: number];

const GOLDEN = (1 + Math.sqrt(5)) / 2;

const dot = (a: Vector3, b: Vector3): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const unit = (v: Vector3): Vector3 => v.map((part) => part / Math.sqrt(dot(v, v))) as Vector3;

/** The twelve corners of an icosahedron, where a football has its pentagons. */
const CORNERS = [-1, 1]
  .flatMap((a) =>
    [-GOLDEN, GOLDEN].flatMap((b): Vector3[] => [
      [0, a, b],
      [a, b, 0],
      [b, 0, a],
    ]),
  )
  .map(unit);

/** The outward direction of each pentagon, and the way from its middle to a corner, which faces a neighbour. */
function createPanels(): { out: Vector3; up: Vector3 }[] {
  return CORNERS.map((out) => {
    const neighbour = CORNERS.find((other) => other !== out && dot(out, other) > 0) as Vector3;
    const up = neighbour.map((part, axis) => part - out[axis] * dot(out, neighbour)) as Vector3;
    return { out: [...out], up: unit(up) };
  });
}

/** A football that rolls without slipping. */
export class Ball {
  readonly panels = createPanels();

  /** Turns it as it travels `move`, in its own radii. */
  roll(move: Point): void {
    const angle = lengthOf(move.x, move.y);
    if (angle === 0) return;
    const [aheadX, aheadY] = [move.x / angle, move.y / angle];
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    for (const vector of this.panels.flatMap(({ out, up }) => [out, up])) {
      const ahead = vector[0] * aheadX + vector[1] * aheadY;
      const gained = ahead * cos + vector[2] * sin - ahead;
      vector[0] += aheadX * gained;
      vector[1] += aheadY * gained;
      vector[2] = vector[2] * cos - ahead * sin;
    }
  }
}

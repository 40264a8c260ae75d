import type { ThingLook } from "../../shared/sim/rules.ts";
import { lengthOf, type Point } from "../../shared/space/vector.ts";
import type { DrawnThing } from "../net/frame.ts";
import { copiesOf, type View } from "./view.ts";

const MAX_ARROWS = 4;

/**
 * The things that get an arrow, nearest first, each with the short way to it from the middle of the screen.
 * Things of one shape and team share an arrow, to the nearest, and have none while any of them is on screen.
 */
export function pointedAt(
  view: View,
  things: readonly DrawnThing[],
  looks: Record<string, ThingLook | undefined>,
): { thing: DrawnThing; offset: Point }[] {
  const { space, viewport } = view;
  const middle = { x: viewport.x + viewport.width / 2, y: viewport.y + viewport.height / 2 };
  const nearest = new Map<string, { thing: DrawnThing; offset: Point; distance: number }>();
  const onScreen = new Set<string>();
  for (const thing of things) {
    const look = looks[thing.kind];
    if (!look?.pointer) continue;
    const group = `${look.image ?? look.shape} ${thing.team}`;
    const offset = space.offset(middle, thing);
    const distance = lengthOf(offset.x, offset.y);
    if (copiesOf(view, thing, thing.radius / 2).length > 0) onScreen.add(group);
    if (distance < (nearest.get(group)?.distance ?? Number.POSITIVE_INFINITY))
      nearest.set(group, { thing, offset, distance });
  }
  for (const group of onScreen) nearest.delete(group);
  return [...nearest.values()].sort((a, b) => a.distance - b.distance).slice(0, MAX_ARROWS);
}

import { XMLValidator } from "fast-xml-parser";
import { expect, test } from "vitest";
import { renderMap } from "../shared/map/svg.ts";
import { artOf } from "./art-store.ts";
import { artAsSvg } from "./art-svg.ts";
import { element, fixture, inspectText, layer, object, objects, tmx } from "./testing/maps.ts";

const image = element("image", { source: fixture("art/hexes.png") });
const tiles = element("tileset", { firstgid: 1, tilewidth: 32, tileheight: 32 }, image);

test("the cells lie over the art, those passed over are hatched, and an object's name stays text", () => {
  const walls = [layer("Collision", ["1...", "....", "...."]), layer("Walls", ["1...", "..1.", "...."])];
  const named = objects("Things", object({ name: "&lt;script&gt;", x: 8, y: 8 }));
  const { map, passedOver } = inspectText(tmx({}, tiles, ...walls, named));
  const svg = renderMap(map, { art: artAsSvg(artOf(map), map), passedOver });
  expect(XMLValidator.validate(svg)).toBe(true);
  const sorts = [...svg.matchAll(/class="(art|passed-over|solid|objects)"/g)].map(([, sort]) => sort);
  expect(sorts).toEqual(["art", "passed-over", "solid", "objects"]);
  expect(svg).toContain('class="passed-over" d="M64 32 96 32 96 64 64 64Z"');
  expect(svg).toContain("<title>&#60;script&#62;</title>");
  expect(svg.match(/href="(?!#|data:image\/png)/)).toBeNull();
});

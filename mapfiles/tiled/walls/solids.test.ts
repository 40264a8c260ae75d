import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { inspectMap } from "../../load.ts";
import {
  element,
  fixture,
  folderOf,
  inspectText,
  layer,
  object,
  objects,
  properties,
  shaped,
  tileset,
  tmx,
  wallsOf,
} from "../../testing/maps.ts";

const OPEN = ["....", "....", "...."];
const ONE = ["....", ".1..", "...."];
const ONE_SOLID = ["....", ".#..", "...."];
const BOX = { x: 32, y: 32, width: 32, height: 32 };
const CORNER = layer("Collision", ["...2", "....", "...."]);

const tile = (attributes, values = {}) => element("tile", { id: 0, ...attributes }, properties(values));
const group = (name, ...children) => element("group", { name }, ...children);

/** The walls, and the warnings apart from those about the art that these maps lack. */
function read(children, options = {}, beside = {}, header = {}) {
  const { map, warnings } = inspectText(tmx(header, ...children), options, beside);
  return { walls: wallsOf(map), warnings: warnings.filter((warning) => !/plain colours|not drawn/.test(warning)) };
}
const quietly = (walls) => ({ walls, warnings: [] });

test.each([
  ["thin-tile-walls", ".#####.. .#...#.. .#...#.. .#...#.. .#####.."],
  ["collision-property", "..#..# ..#... ..#... ..#..."],
  ["object-named-wall", "...... .#.#.. ...... ......"],
  ["walls-layer-dropped", "..#..# ..#... ..#... ..#..."],
  ["collision-group", "...... ..##.. ...... ......"],
  ["class-default", "...... ..##.. ...... .....#"],
  ["oblique", "...... ..##.. ...... ......"],
])("%s.tmx is read as its author meant, without a warning", (name, rows) => {
  const { map, warnings } = inspectMap(fixture(`habits/${name}.tmx`));
  expect({ walls: wallsOf(map), warnings }).toEqual(quietly(rows.split(" ")));
});

test("an empty collision layer is called empty", () => {
  const { notes } = inspectMap(fixture("habits/empty-collision-advice.tmx"));
  expect(notes[0]).toMatch(/^nothing is solid: the layer "Collision" is empty.*\("Ground"\)$/);
  const outside = inspectText(tmx({}, objects("Collision", object({ ...BOX, x: -500 }))));
  expect(outside.notes[0]).toMatch(/"Collision" has nothing that fills a cell/);
});

test("the work on a layer's objects follows their size, and not the map's", () => {
  const corners = (n) =>
    objects(`Collision ${n}`, object({ ...BOX, x: 32 * n }), object({ ...BOX, x: 32 * n, y: 32 * 349 }));
  const { map } = inspectText(tmx({ width: 900, height: 350 }, ...Array.from({ length: 400 }, (_, n) => corners(n))));
  expect(map.terrain.cells.filter((cell) => cell === 1)).toHaveLength(800);
});

describe("thin shapes", () => {
  const points = (kind, points, at = {}) => object(at, element(kind, { points }));
  const stamped = (shapes, header = {}, gid = 1) =>
    read([tileset(shaped(...shapes)), layer("Room", ["....", [0, gid, 0, 0], "...."])], {}, {}, header).walls;

  test.each([
    ["a strip along the right side", [object({ x: 28, width: 4, height: 32 })]],
    ["a strip drawn by hand, a little short and over the edge", [object({ x: 1, y: -3, width: 29.5, height: 5 })]],
    ["a line on the very edge", [points("polyline", "32,0 32,32")]],
    ["a diagonal line", [points("polyline", "0,32 32,0")]],
    ["a corner", [points("polygon", "0,0 32,0 32,3 3,3 3,32 0,32")]],
    ["a corner drawn the other way round", [points("polygon", "0,32 3,32 3,3 32,3 32,0 0,0")]],
    ["two halves", [0, 16].map((x) => object({ x, y: 14, width: 16, height: 4 }))],
  ])("in a tile, %s fills its cell and no other, however it is flipped", (_name, shapes) => {
    for (let flags = 0; flags < 8; flags++) expect(stamped(shapes, {}, 1 + flags * 2 ** 29)).toEqual(ONE_SOLID);
  });

  test.each([
    ["a post", [object({ x: 12, y: 8, width: 8, height: 24 })]],
    ["two posts", [0, 26].map((x) => object({ x, width: 6, height: 6 }))],
    ["a stump", [object({ x: 6, y: 16, width: 20, height: 14 }, element("ellipse"))]],
  ])("in a tile, %s is no wall", (_name, shapes) => expect(stamped(shapes)).toEqual(OPEN));

  test.each([
    { orientation: "hexagonal", staggeraxis: "x", hexsidelength: 16 },
    { orientation: "hexagonal", staggeraxis: "y", hexsidelength: 16 },
    { orientation: "oblique", skewx: 8 },
  ])("a fence through a tile fills its cell on %j", (header) => {
    expect(stamped([object({ y: 14, width: 32, height: 4 })], header)).toEqual(ONE_SOLID);
  });

  test("a fence in a large tile fills the cells along it", () => {
    const wide = element(
      "tileset",
      { firstgid: 1, tilewidth: 96, tileheight: 64 },
      shaped(object({ y: 20, width: 96, height: 5 })),
    );
    expect(read([wide, layer("Yard", ONE)]).walls).toEqual([".###", "....", "...."]);
  });

  test("a thin polygon among the objects is a wall", () => {
    const bend = points("polygon", "0,26 96,26 96,96 90,96 90,32 0,32");
    expect(read([objects("Collision", bend)]).walls).toEqual(["###.", "..#.", "..#."]);
  });
});

describe("these are walls", () => {
  test.each([{ collision: true }, { isSolid: 1 }, { has_collision: true }, { Blocked: true }, { walkable: false }])(
    "%j on a tile, a layer, a group or an object",
    (values) => {
      const marked = properties(values);
      for (const children of [
        [tileset(tile({}, values)), layer("Rocks", ONE)],
        [tileset(), layer("Rocks", ONE, {}, marked)],
        [tileset(), group("Scenery", marked, group("Near", layer("Rocks", ONE)))],
        [objects("Props", object(BOX, marked))],
      ]) {
        expect(read(children)).toEqual(quietly(ONE_SOLID));
      }
    },
  );

  test.each(["wall", "Blocker 2", "InvisibleWall", "collider", "wall_left", "CollisionBox"])(
    "an object called %s",
    (word) => {
      for (const key of ["name", "type", "class"]) {
        expect(read([objects("Things", object({ ...BOX, [key]: word }))])).toEqual(quietly(ONE_SOLID));
      }
    },
  );

  test.each(["Walls", "Obstacles", "Outer Walls", "blocked", "Colisión", "Ｗａｌｌｓ"])(
    "a layer called %s, beside a solid prop",
    (name) => {
      const props = layer("Props", ["...1", "....", "...."]);
      const children = [tileset(tile({}, { solid: true })), props, layer(name, ["....", ".22.", "...."])];
      expect(read(children)).toEqual(quietly(["...#", ".##.", "...."]));
    },
  );

  test("what lies in a collision layer, whatever it says short of opting out", () => {
    const loose = properties({ walkable: true, wall: false });
    expect(read([tileset(), layer("Collision", ONE, {}, loose)]).walls).toEqual(ONE_SOLID);
    expect(read([objects("Collision", object(BOX, loose))]).walls).toEqual(ONE_SOLID);
    const marker = objects("Collision", object({ ...BOX, y: 64, gid: 1 }));
    expect(read([tileset(tile({}, { collides: false })), marker]).walls).toEqual(ONE_SOLID);
  });

  test("a tile of the class Wall, and a layer in a group called Walls", () => {
    expect(read([tileset(tile({ type: "Wall" })), layer("Ground", ONE)])).toEqual(quietly(ONE_SOLID));
    expect(read([tileset(), group("Walls", layer("Brick", ONE))])).toEqual(quietly(ONE_SOLID));
  });
});

describe("these are not walls, and need no warning", () => {
  test.each([
    ["a wall torch", [objects("Things", object({ ...BOX, name: "wall torch" }))]],
    ["a coin that collides", [objects("Things", object({ ...BOX, type: "coin" }, properties({ collidable: true })))]],
    [
      "a coin with a shape",
      [tileset(shaped(object({ width: 32, height: 32 }))), objects("Coins", object({ ...BOX, gid: 1 }))],
    ],
    ["an object that opts out of its layer", [objects("Collision", object(BOX, properties({ solid: false })))]],
    [
      "a layer that opts out of its group",
      [tileset(), group("Collision", layer("Marks", ONE, {}, properties({ solid: false })))],
    ],
    ["walls that opt out", [tileset(), layer("Walls", ONE, {}, properties({ collides: false }))]],
    ["what only stops light", [tileset(tile({}, { blocksLight: true })), layer("Smoke", ONE)]],
    ["shadows", [tileset(), layer("Shadows of walls", ONE)]],
  ])("%s", (_name, children) => expect(read(children)).toEqual(quietly(OPEN)));

  test("a picture of walls that a collision layer covers", () => {
    expect(read([tileset(), layer("Walls", ONE), layer("Collision", ONE)])).toEqual(quietly(ONE_SOLID));
  });
});

describe("a warning names what is passed over, and its flag takes it", () => {
  test.each([
    ["layer:Walls", [tileset(), layer("Walls", ONE)]],
    ["layer:Blocks", [tileset(), layer("Blocks", ONE)]],
    ["layer:Walls, upper", [tileset(), layer("Walls, upper", ONE)]],
    ["layer:Collision and Triggers", [tileset(), group("Collision and Triggers", layer("Marks", ONE))]],
    ["class:Wall", [tileset(tile({ type: "Wall" })), layer("Ground", ONE)]],
    ["property:blocked", [tileset(tile({}, { blocked: "" })), layer("Ground", ONE)]],
    ["property:collideUp", [tileset(tile({}, { collideUp: true })), layer("Ground", ONE)]],
    ["property:walkable=no", [tileset(tile({}, { walkable: "no" })), layer("Ground", ONE)]],
    ["property:kind=wall", [tileset(tile({}, { kind: "wall" })), layer("Ground", ONE)]],
    [
      "tileset:collision",
      [element("tileset", { firstgid: 1, name: "collision" }), element("tileset", { firstgid: 2 }), layer("Meta", ONE)],
    ],
    ["name:secret wall", [tileset(), objects("Things", object({ ...BOX, name: "secret wall" }))]],
    [
      "class:Tree",
      [
        tileset(shaped(object({ width: 32, height: 32 }))),
        objects("Props", object({ ...BOX, y: 64, gid: 1, type: "Tree" })),
      ],
    ],
  ])("%s", (selector, [tiles, ...rest]) => {
    const children = [tiles, CORNER, ...rest];
    const { walls, warnings } = read(children);
    expect([walls, warnings]).toEqual([
      ["...#", "....", "...."],
      [expect.stringMatching(/^not solid.*1 cell \(at 1,1\)/)],
    ]);
    expect(/--solid-from (?:"(.*?)"|(\S+)), or/.exec(warnings[0]).slice(1).join("")).toBe(selector);
    const both = quietly(["...#", ".#..", "...."]);
    expect(read(children, { solidFrom: selector })).toEqual(both);
    expect(read([properties({ solidFrom: selector }), ...children])).toEqual(both);
    expect(read(children, { solidFrom: `not:${selector}` })).toEqual(quietly(walls));
  });

  test("the unmarked tiles of a Walls layer in which others are marked", () => {
    const { walls, warnings } = read([tileset(tile({}, { solid: true })), layer("Walls", ["1222", "....", "...."])]);
    expect([walls[0], warnings]).toEqual([
      "#...",
      [expect.stringMatching(/3 of 4 cells \(such as 1,0\).*layer:Walls/)],
    ]);
  });

  test("the tops of walls, in a map whose tiles say what is solid", () => {
    const { walls, warnings } = read([
      tileset(tile({}, { solid: true })),
      layer("World", ONE),
      layer("WallsTop", [".2..", "....", "...."]),
    ]);
    expect([walls, warnings]).toEqual([ONE_SOLID, [expect.stringMatching(/layer:WallsTop/)]]);
  });

  test("in a form that a shell leaves alone", () => {
    expect(read([tileset(), CORNER, layer("Bob's $(x) wall", ONE)]).warnings[0]).toContain(
      "'layer:Bob'\\''s $(x) wall'",
    );
  });
});

describe("a host's list", () => {
  const things = objects(
    "Things",
    object({ ...BOX, type: "Rock" }),
    object({ ...BOX, x: 0, name: "Big", type: "Rock" }),
  );
  const children = [tileset(), CORNER, things];

  test.each([
    ["class:rock", "...# ##.. ...."],
    ["only, class:Rock", ".... ##.. ...."],
    ["class:Rock,not:name:Big", "...# .#.. ...."],
    ["name:Big; not:layer:Collision", ".... #... ...."],
  ])("%s", (solidFrom, rows) => expect(read(children, { solidFrom })).toEqual(quietly(rows.split(" "))));

  test("adds to the map's own list, which --solid-layer drops", () => {
    const listed = [properties({ solidFrom: "name:Big" }), ...children];
    expect(read(listed, { solidFrom: "not:layer:Collision" }).walls).toEqual(["....", "#...", "...."]);
    expect(read(listed, { solidLayer: "Collision" }).walls).toEqual(["...#", "....", "...."]);
  });

  test("gets a warning where it fits nothing, and an error where it cannot be read", () => {
    expect(read(children, { solidFrom: "class:Rokc" }).warnings).toEqual([
      expect.stringMatching(/fits nothing.*did you mean "Rock"/),
    ]);
    expect(() => read(children, { solidFrom: "Things" })).toThrow(
      /--solid-from cannot take "Things": write layer:NAME/,
    );
    expect(() => read([properties({ solidFrom: "layr:a" })])).toThrow(/line 2.*"solidFrom".*did you mean "layer"/);
  });
});

describe("a class's default properties", () => {
  const project = (value, folders = ["."]) =>
    JSON.stringify({
      folders,
      propertyTypes: [{ name: "Rock", type: "class", members: [{ name: "solid", type: "bool", value }] }],
    });
  const rocks = [tileset(tile({ type: "Rock" })), layer("Ground", ONE)];

  test("count for tiles, objects and layers, unless they set their own", () => {
    const beside = { "game.tiled-project": project(true) };
    expect(read(rocks, {}, beside)).toEqual(quietly(ONE_SOLID));
    expect(read([objects("Things", object({ ...BOX, class: "Rock" }))], {}, beside)).toEqual(quietly(ONE_SOLID));
    expect(read([tileset(), layer("Ground", ONE, { class: "Rock" })], {}, beside)).toEqual(quietly(ONE_SOLID));
    expect(read([tileset(tile({ type: "Rock" }, { solid: false })), rocks[1]], {}, beside)).toEqual(quietly(OPEN));
  });

  test("leave a tile's shapes in force when they are false", () => {
    const boulder = shaped(object({ width: 32, height: 32 })).replace('id="0"', 'id="0" type="Rock"');
    expect(read([tileset(boulder), rocks[1]], {}, { "a.tiled-project": project(false) }).walls).toEqual(ONE_SOLID);
  });

  test("come from a project in a folder above, if the map is in one of its folders", () => {
    for (const [folders, expected] of [
      [["maps"], ONE_SOLID],
      [["art"], OPEN],
    ]) {
      const folder = folderOf({ "game.tiled-project": project(true, folders), "maps/town/a.tmx": tmx({}, ...rocks) });
      expect(wallsOf(inspectMap(join(folder, "maps/town/a.tmx")).map)).toEqual(expected);
    }
  });

  test("come from the objecttypes.xml of an older Tiled", () => {
    const rock = element(
      "objecttype",
      { name: "Rock" },
      element("property", { name: "solid", type: "bool", default: true }),
    );
    expect(read(rocks, {}, { "objecttypes.xml": element("objecttypes", {}, rock) })).toEqual(quietly(ONE_SOLID));
  });

  test("are lost with a warning where the project is damaged", () => {
    const { warnings } = read(rocks, {}, { "game.tiled-project": project(true).slice(0, -9) });
    expect(warnings).toEqual([expect.stringMatching(/^cannot read "game.tiled-project".*line 1/)]);
  });
});

import { readdirSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { blankMover } from "../../shared/sim/mover.ts";
import { Physics } from "../../shared/sim/physics.ts";
import { inspectMap, loadMap } from "../load.ts";
import {
  element,
  fixture,
  inspectText,
  layer,
  object,
  objects,
  properties,
  rowsOf,
  shaped,
  tileset,
  tmx,
  wallsOf,
} from "../testing/maps.ts";

const walls = (...children) => wallsOf(inspectText(tmx({}, tileset(), ...children)).map);
const OPEN = ["....", "....", "...."];
const ONE = ["....", ".1..", "...."];
const ONE_SOLID = ["....", ".#..", "...."];

describe("reading", () => {
  test.each(readdirSync(fixture("encodings")))("tile data in %s", (name) => {
    expect(wallsOf(loadMap(fixture(`encodings/${name}`)))).toEqual(["#..#", ".#..", "..##"]);
  });

  test.each(["town.tmx", "town.tmj"])("%s, with a tileset, a template and a hidden layer in a group", (name) => {
    const { map, notes, warnings } = inspectMap(fixture(name));
    expect(rowsOf(map)).toEqual([
      "............",
      ".###........",
      ".#S....#.~~.",
      ".........~~.",
      "............",
      "..........S.",
      ".#..........",
      "........###.",
    ]);
    expect(map.space).toMatchObject({ width: 576, height: 384, edgeX: "wrap", edgeY: "wrap" });
    expect(warnings).toEqual([]);
    expect(notes).toEqual([
      'solid: 7 cells from layer "Ground", whose tiles have the property "collides"',
      'solid: 1 cell from layer "Signs", whose tiles have collision shapes that cover about half a cell or run its length',
      'collision shapes too small to fill a cell: 2 tiles in layer "Signs"',
      'solid: 1 cell from layer "Forêt/Collision", because its name contains "colli"',
      'slow: 4 cells from layer "Ground", whose tiles have the property "slow"',
      'spawns: 2 cells from layer "Markers", such as the object "Player Start"',
      "edgeX is wrap, from the map's property; edgeY is wrap, from the map's property",
      "scaled by 3, so that a player fits a one-tile corridor",
    ]);
  });

  test("JSON from before Tiled 1.2", () => {
    const map = loadMap(fixture("old.json"));
    expect(rowsOf(map)).toEqual([".#.#", "..S."]);
    expect(map.space).toMatchObject({ edgeX: "wrap", edgeY: "clamp" });
  });

  test("gid 268435492 is tile 36, and flags alone are no tile", () => {
    const tiles = tileset(element("tile", { id: 35 }, properties({ solid: true })));
    const rows = [
      [268435492, 36, 35, -2147483612],
      [0, 0, 0, 0],
      [0, 0, 0, 0],
    ];
    expect(wallsOf(inspectText(tmx({}, tiles, layer("Ground", rows))).map)[0]).toBe("##.#");
    expect(walls(layer("Collision", [[2 ** 31, 0, 0, 0], "....", "...."]))).toEqual(OPEN);
  });

  test("an infinite map is the box round its tiles, whatever size it declares", () => {
    const chunk = (x, y, gids) => element("chunk", { x, y, width: 2, height: 2 }, gids);
    const data = element(
      "data",
      { encoding: "csv" },
      chunk(0, -16, "0,0,0,1"),
      chunk(2, -14, "0,0,1,0"),
      chunk(90, 90, "0,0,0,0"),
    );
    const spawn = objects("Things", object({ name: "player", x: 70, y: -14 * 32 + 5 }));
    const text = tmx(
      { infinite: 1, width: 10, height: 10 },
      tileset(),
      element("layer", { name: "Solid" }, data),
      spawn,
    );
    expect(rowsOf(inspectText(text).map)).toEqual(["#.", ".S", ".#"]);
  });

  test("an infinite hex map whose first row is odd keeps the editor's neighbours", () => {
    const map = loadMap(fixture("infinite-hex.tmx"));
    expect(wallsOf(map)).toEqual(["#...", ".#..", "....", "...#"]);
    // The editor's (2, -1) is in a shifted row, so (2, 0) and (3, 0) lie below it.
    expect(map.terrain.grid.neighbours(0).toSorted()).toEqual([1, 4, 5]);
  });

  test.each([
    ["y", "odd", { x: 40, y: 50 }],
    ["y", "even", { x: 20, y: 50 }],
    ["x", "odd", { x: 50, y: 40 }],
    ["x", "even", { x: 50, y: 20 }],
  ])("hexes staggered on %s, %s, lie where the editor has them", (staggeraxis, staggerindex, centre) => {
    const header = {
      orientation: "hexagonal",
      staggeraxis,
      staggerindex,
      tilewidth: 40,
      tileheight: 40,
      hexsidelength: 20,
    };
    const box = object({ x: centre.x - 15, y: centre.y - 15, width: 30, height: 30 });
    const { terrain } = inspectText(tmx(header, properties({ unitsPerPixel: 2 }), objects("Collision", box))).map;
    // The first cell of the second row, or of the second column.
    const cell = staggeraxis === "y" ? 4 : 1;
    expect(terrain.centre(cell)).toEqual({ x: 2 * centre.x, y: 2 * centre.y });
    expect([...terrain.cells.keys()].filter((n) => terrain.cells[n] === 1)).toEqual([cell]);
  });

  test("an isometric map plays on its logical cells, where offsets are heights", () => {
    const header = { orientation: "isometric", tilewidth: 64, tileheight: 32 };
    const things = objects(
      "Colliders",
      object({ x: 96, y: 0, width: 32, height: 64 }),
      object({ name: "player", gid: 1, x: 32, y: 96 }),
    );
    const { map } = inspectText(tmx(header, tileset(), layer("Solid", ONE, { offsety: -32 }), things));
    expect(rowsOf(map)).toEqual(["...#", ".#.#", "S..."]);
    expect(map.space.width / 4).toBe(map.space.height / 3);
  });

  test("a staggered map's diamonds touch the four that they touch in the editor", () => {
    const header = { orientation: "staggered", staggeraxis: "y", staggerindex: "odd", tilewidth: 64, tileheight: 32 };
    const { map } = inspectText(
      tmx(header, tileset(), layer("Solid", ONE), objects("Spawns", object({ x: 160, y: 48 }))),
    );
    expect(rowsOf(map)).toEqual(["....", ".#..", "..S."]);
    expect(map.terrain.grid.neighbours(5).toSorted((a, b) => a - b)).toEqual([1, 2, 9, 10]);
  });

  test.each([
    [
      { orientation: "orthogonal", tilewidth: 64, tileheight: 32 },
      { x: 0, y: 0, width: 64, height: 32 },
    ],
    [
      { orientation: "isometric", tilewidth: 64, tileheight: 32 },
      { x: 8, y: 4, width: 48, height: 24 },
    ],
    [
      { orientation: "staggered", tilewidth: 64, tileheight: 32 },
      { x: 8, y: 8, width: 48, height: 16 },
    ],
    [
      { orientation: "hexagonal", staggeraxis: "x", hexsidelength: 16 },
      { x: 4, y: 4, width: 24, height: 24 },
    ],
    [
      { orientation: "hexagonal", staggerindex: "even", hexsidelength: 16 },
      { x: 4, y: 4, width: 24, height: 24 },
    ],
  ])("a tile's collision shape fills its own cell on %j", (header, box) => {
    const size = { tilewidth: header.tilewidth ?? 32, tileheight: 32 };
    const tiles = element("tileset", { firstgid: 1, ...size }, shaped(object(box)));
    const { map } = inspectText(tmx(header, tiles, layer("Ground", ["1...", "...1", ".1.."])));
    expect(wallsOf(map)).toEqual(["#...", "...#", ".#.."]);
  });
});

describe("solid cells", () => {
  test.each(["Collision", "COLLIDERS", "my solids"])("come from a tile layer called %s", (name) => {
    expect(walls(layer(name, ONE))).toEqual(ONE_SOLID);
  });

  test.each(["solid", "Collides", "ge_collide"])(
    "come from the property %s, on a layer or a tile, when true",
    (name) => {
      for (const [value, expected] of [
        ["True", ONE_SOLID],
        [false, OPEN],
      ]) {
        const marked = properties({ [name]: value });
        expect(walls(layer("Rocks", ONE, {}, marked))).toEqual(expected);
        const tiles = tileset(element("tile", { id: 0 }, marked));
        expect(wallsOf(inspectText(tmx({}, tiles, layer("Rocks", ONE))).map)).toEqual(expected);
        expect(walls(objects("Props", object({ x: 32, y: 32, width: 32, height: 32 }, marked)))).toEqual(expected);
      }
    },
  );

  test("come from a layer called Walls unless a collision layer marks any", () => {
    expect(walls(layer("Walls", ONE), layer("Collision", OPEN))).toEqual(ONE_SOLID);
    expect(walls(layer("Walls", ONE), layer("Collision", ["1...", "....", "...."]))).toEqual(["#...", "....", "...."]);
    expect(inspectText(tmx({}, tileset(), layer("Ground", ONE))).notes[0]).toMatch(/^nothing is solid.*--solid-layer/);
  });

  test.each(["No Collision", "non-solid", "GroundNoCollide", "NOT_SOLID", "noncollidable"])(
    "do not come from a layer called %s",
    (name) => {
      expect(walls(layer(name, ONE), layer("Piano collision", ["1...", "....", "...."]))).toEqual([
        "#...",
        "....",
        "....",
      ]);
    },
  );

  test("where there are none, a note names the layers and groups", () => {
    const { map, notes } = inspectText(tmx({}, tileset(), element("group", { name: "Scenery" }, layer("Rocks", ONE))));
    expect(wallsOf(map)).toEqual(OPEN);
    expect(notes[0]).toMatch(/^nothing is solid.*\("Scenery", "Rocks"\)$/);
  });

  test("a property that is neither true nor false gets a warning, and leaves a tile's shapes in force", () => {
    const tile = shaped(object({ width: 32, height: 32 })).replace(
      "</tile>",
      `${properties({ collides: "yes" })}</tile>`,
    );
    const { map, warnings } = inspectText(tmx({}, tileset(tile), layer("Rocks", ONE)));
    expect(wallsOf(map)).toEqual(ONE_SOLID);
    expect(warnings[0]).toBe('the property "collides" is ignored where it is "yes": set it to true or false');
  });

  test("tile objects with collision shapes are open outside a solid layer, and a warning says so", () => {
    const tiles = tileset(shaped(object({ width: 32, height: 32 })));
    const { map, warnings } = inspectText(tmx({}, tiles, objects("Props", object({ gid: 1, x: 32, y: 64 }))));
    expect([wallsOf(map), warnings[0]]).toEqual([OPEN, expect.stringMatching(/^not solid.*"Props".*collision shapes/)]);
  });

  test("come from the layer or group that the flag names, and from nothing else", () => {
    const group = element("group", { name: "Scenery" }, layer("Rocks", ONE));
    const text = tmx({}, tileset(), layer("Collision", ["1111", "....", "...."]), group);
    for (const solidLayer of ["Rocks", "rocks", "Scenery", "Scenery/Rocks"]) {
      expect(wallsOf(inspectText(text, { solidLayer }).map)).toEqual(ONE_SOLID);
    }
    expect(() => inspectText(text, { solidLayer: "Rokcs" })).toThrow(/no such layer: did you mean "Rocks"\?/);
  });

  test("move with the offsets of a layer and of its groups", () => {
    const inner = [
      layer("Solid", ONE, { offsetx: 20, offsety: -30 }),
      objects("Obstacles", object({ x: -44, y: 64, width: 32, height: 32 })),
    ];
    expect(walls(element("group", { offsetx: 44 }, ...inner))).toEqual(["...#", "....", "#..."]);
  });

  test("follow a large tile's collision shape as it is flipped", () => {
    const tall = element(
      "tileset",
      { firstgid: 1, tilewidth: 64, tileheight: 64 },
      shaped(object({ width: 32, height: 32 })),
    );
    const placed = (flags) =>
      wallsOf(inspectText(tmx({}, tall, layer("Trees", ["....", [0, 1 + flags * 2 ** 29, 0, 0], "...."]))).map);
    expect(placed(0)).toEqual([".#..", "....", "...."]);
    expect(placed(4)).toEqual(["..#.", "....", "...."]);
    expect(placed(2)).toEqual(ONE_SOLID);
  });

  const points = (kind, points) => element(kind, { points });
  test.each([
    [
      "a tile object, hung from its bottom left",
      object({ gid: 1, x: 0, y: 32, width: 32, height: 32 }),
      "#... .... ....",
    ],
    ["a rectangle drawn a little too large", object({ x: 29, y: 28, width: 70, height: 40 }), ".... .##. ...."],
    ["a turned rectangle", object({ x: 64, y: 0, width: 96, height: 32, rotation: 90 }), ".#.. .#.. .#.."],
    ["an ellipse", object({ x: 8, y: 8, width: 80, height: 80 }, element("ellipse")), ".#.. ###. .#.."],
    ["a polygon", object({}, points("polygon", "0,0 96,96 0,96")), "#... ##.. ###."],
    ["a polyline", object({ x: 16, y: 16 }, points("polyline", "0,0 64,0 64,40")), "###. ..#. ...."],
    ["a line round the border", object({}, points("polyline", "0,0 128,0 128,96 0,96 0,0")), ".... .... ...."],
    ["a thin fence", object({ x: 0, y: 40, width: 98, height: 4 }), ".... ###. ...."],
    ["a crate across four cells", object({ x: 17, y: 17, width: 32, height: 32 }), ".... .#.. ...."],
    ["a pebble", object({ x: 40, y: 40, width: 8, height: 8 }), ".... .... ...."],
    ["two quarters", [0, 16].map((x) => object({ x, width: 16, height: 16 })).join(""), "#... .... ...."],
  ])("under %s", (_name, shape, expected) => {
    expect(walls(objects("Collision", shape))).toEqual(expected.split(" "));
  });

  test("follow a tileset's object alignment", () => {
    const centred = element("tileset", { firstgid: 1, tilewidth: 32, tileheight: 32, objectalignment: "center" });
    expect(wallsOf(inspectText(tmx({}, centred, objects("Obstacles", object({ gid: 1, x: 48, y: 48 })))).map)).toEqual(
      ONE_SOLID,
    );
  });
});

describe("spawns", () => {
  const marked = (...children) => {
    const { map, notes } = inspectText(tmx({}, tileset(), ...children));
    return notes.some((note) => note.includes("none are marked")) ? null : rowsOf(map);
  };
  const SPAWN = ["....", ".S..", "...."];
  const at = { x: 40, y: 40 };

  test.each([
    "Spawn Point",
    "player-start",
    "start point",
    "player",
    "mainPlayer",
    "spawn_2",
    "Red Spawn",
    "info_player_start",
  ])("come from an object whose name, type or class is %s", (word) => {
    for (const key of ["name", "type", "class"])
      expect(marked(objects("Things", object({ [key]: word, ...at })))).toEqual(SPAWN);
  });

  test.each(["EnemySpawn", "coin spawner", "Start Button", "player house", "restart"])(
    "do not come from %s",
    (name) => {
      expect(marked(objects("Things", object({ name, ...at })))).toBeNull();
    },
  );

  test("do not come from a spawn that its type or its layer gives to somebody else", () => {
    expect(marked(objects("Things", object({ name: "spawn", type: "enemy", ...at })))).toBeNull();
    expect(marked(objects("Things", object({ name: "Zombie 2", class: "SpawnPoint", ...at })))).toBeNull();
    for (const name of ["Enemies", "Monster Spawns"]) {
      expect(marked(objects(name, object({ name: "spawn1", ...at })))).toBeNull();
      expect(marked(objects(name, object({ name: "player", ...at })))).toEqual(SPAWN);
    }
    expect(marked(objects("Boss Room", object({ name: "Spawn Point", ...at })))).toEqual(SPAWN);
  });

  test("come from layers named for them", () => {
    expect(marked(objects("SpawnPoints", object(at), object({ name: "chest" })))).toEqual(SPAWN);
    for (const name of ["spawners", "Start"]) expect(marked(layer(name, ONE))).toEqual(SPAWN);
    for (const name of ["Player", "Above Player"]) expect(marked(layer(name, ONE))).toBeNull();
  });

  test("are not walls, even among the obstacles", () => {
    const box = { y: 32, width: 32, height: 32 };
    const both = objects(
      "Obstacles",
      object({ name: "player", x: 32, ...box }),
      object({ name: "wall", x: 64, ...box }),
      object({ name: "EnemySpawn", x: 96, ...box }),
    );
    expect(marked(both)).toEqual(["....", ".S#.", "...."]);
  });

  test("are moved off a wall, or left out beyond the map, with a warning", () => {
    const spawns = objects("Spawns", object(at), object({ x: -50, y: 0 }));
    const { map, warnings } = inspectText(
      tmx({}, tileset(), layer("Solid", ["1111", "11.1", "1111"], { visible: 0 }), spawns),
    );
    expect(rowsOf(map)).toEqual(["####", "##S#", "####"]);
    expect(warnings).toEqual([expect.stringMatching(/40,40.*moved/), expect.stringMatching(/-50,0.*outside the map/)]);
  });

  test("are chosen on a dungeon's floor, and not in the void round it or in a closet", () => {
    const plan = [
      "..............",
      ".#########....",
      ".#_____#_#....",
      ".#_____###....",
      ".#######......",
      "..............",
    ];
    const only = (symbol) => plan.map((row) => [...row].map((cell) => +(cell === symbol)));
    const { map } = inspectText(
      tmx({ width: 14, height: 6 }, tileset(), layer("Floor", only("_")), layer("Walls", only("#"))),
    );
    expect(map.terrain.spawns).toHaveLength(2);
    for (const { x, y } of map.terrain.spawns) expect([x > 64 && x < 224, y > 64 && y < 128]).toEqual([true, true]);
  });

  test("cannot be found where every cell is solid", () => {
    expect(() => walls(layer("Solid", ["1111", "1111", "1111"]))).toThrow(/every cell is solid.*--solid-layer/);
  });
});

describe("edges and scale", () => {
  test("the flag beats the properties, and clamp is the default", () => {
    const text = tmx({}, properties({ EDGEY: "Wrap" }));
    expect(inspectText(text).map.space).toMatchObject({ edgeX: "clamp", edgeY: "wrap" });
    expect(inspectText(text, { edges: "wrap" }).map.space).toMatchObject({ edgeX: "wrap", edgeY: "wrap" });
    expect(() => inspectText(tmx({}, properties({ edgeX: "warp" })))).toThrow(
      /line 2.*"edgeX" cannot be "warp": did you mean "wrap"/,
    );
  });

  const hexes = (staggeraxis, tilewidth, tileheight, hexsidelength) => ({
    orientation: "hexagonal",
    staggeraxis,
    tilewidth,
    tileheight,
    hexsidelength,
  });
  test.each([
    { tilewidth: 8, tileheight: 8 },
    { tilewidth: 16, tileheight: 16 },
    { tilewidth: 32, tileheight: 32 },
    { tilewidth: 64, tileheight: 16 },
    hexes("y", 16, 16, 8),
    hexes("y", 14, 12, 2),
    hexes("x", 60, 39, 30),
    hexes("y", 32, 32, 32),
    { orientation: "staggered", tilewidth: 32, tileheight: 16 },
  ])("a player walks a bent one-tile corridor on %j", (header) => {
    const diamonds = header.orientation === "staggered";
    const rows = diamonds ? ["1111", "1.11", "11.1", "1.11", "1111"] : ["1111", "1..1", "11.1", "11.1", "1111"];
    const { map } = inspectText(tmx({ ...header, height: 5 }, tileset(), layer("Solid", rows)));
    const [first, ...rest] = (diamonds ? [5, 10, 13] : [5, 6, 10, 14]).map((cell) => map.terrain.centre(cell));
    const body = { ...blankMover(), ...first };
    const physics = new Physics({});
    for (const goal of rest) {
      for (let tick = 0; tick < 200; tick++) {
        const length = Math.max(8, Math.hypot(goal.x - body.x, goal.y - body.y));
        Object.assign(body.input, { moveX: (goal.x - body.x) / length, moveY: (goal.y - body.y) / length });
        physics.step(map, [body], [], "playing");
      }
      expect(map.space.distance(body, goal)).toBeLessThan(1);
      expect(map.terrain.fits(body.x, body.y, 16)).toBe(true);
    }
  });
});

import { ROLES } from "./roles.js";

const TEAM_COLORS = ["#ffffff", "#4db2ff", "#ffa21f"];
const GROUND = "#34483f";
const WATER = "#2d5a6e";
const WALL = "#566079";
const FOG = "#080b12b0";
const RAYS = 180;
/** Units across the shorter side of the window. */
const VIEW_UNITS = 860;

function tinted(image, color) {
  const pen = new OffscreenCanvas(image.width, image.height).getContext("2d");
  pen.fillStyle = color;
  pen.fillRect(0, 0, image.width, image.height);
  for (const operation of ["multiply", "destination-in"]) {
    pen.globalCompositeOperation = operation;
    pen.drawImage(image, 0, 0);
  }
  return pen.canvas;
}

/** Each role's and each thing's picture in every team's colour. The server offers the images that the mode names. */
export async function loadSprites({ name: mode, things }) {
  const addresses = [
    ...Object.keys(ROLES).map((role) => [role, `${role}.png`]),
    ...Object.entries(things).map(([kind, { image }]) => [kind, `api/modes/${mode}/images/${image}`]),
  ];
  const loading = addresses.map(async ([name, src]) => {
    const image = Object.assign(new Image(), { src });
    await image.decode();
    return [name, TEAM_COLORS.map((color) => tinted(image, color))];
  });
  return Object.fromEntries(await Promise.all(loading));
}

function outline(points) {
  const path = new Path2D();
  for (const { x, y } of points) path.lineTo(x, y);
  path.closePath();
  return path;
}

/** One path for each kind of cell. The pieces cover the view, repeating across seams. */
function cellPaths(terrain, view) {
  const [open, solid, slow] = [new Path2D(), new Path2D(), new Path2D()];
  const byKind = [open, solid, slow, open];
  for (const { cell, polygon } of terrain?.piecesIn(view) ?? []) byKind[terrain.cells[cell]].addPath(outline(polygon));
  return { open, solid, slow };
}

let fogLayer;

/** This is only a picture of the fog. Whom it hides, the server never sends. */
function drawFog(pen, { space, terrain }, lookouts, view) {
  const { width, height } = pen.canvas;
  if (fogLayer?.width !== width || fogLayer.height !== height) fogLayer = new OffscreenCanvas(width, height);
  const fog = fogLayer.getContext("2d");
  fog.reset();
  fog.fillStyle = FOG;
  fog.fillRect(0, 0, width, height);
  fog.globalCompositeOperation = "destination-out";
  for (const { x, y, shown } of lookouts) {
    const { sight } = ROLES[shown.role];
    const rays = Array.from({ length: RAYS }, (_, ray) => {
      const [dx, dy] = [Math.cos, Math.sin].map((part) => sight * part((2 * Math.PI * ray) / RAYS));
      const clear = terrain?.sweep(x, y, 1, dx, dy) ?? 1;
      return { x: dx * clear, y: dy * clear };
    });
    const light = fog.createRadialGradient(0, 0, 0.85 * sight, 0, 0, sight);
    light.addColorStop(0, "#000");
    light.addColorStop(1, "#0000");
    fog.fillStyle = light;
    for (const copy of space.copies({ x, y, radius: sight }, view)) {
      fog.setTransform(pen.getTransform().translate(copy.x, copy.y));
      fog.fill(outline(rays));
    }
  }
  pen.drawImage(fogLayer, view.x, view.y, view.width, view.height);
}

const drawSprite = (pen, sprite, radius) => pen.drawImage(sprite, -radius, -radius, 2 * radius, 2 * radius);

function drawPlayer(pen, sprites, { name, team, aim, health, radius, shown, effects }) {
  pen.fillStyle = TEAM_COLORS[team];
  pen.fillText(name, 0, -radius - 20);
  pen.fillRect(-radius, -radius - 14, (2 * radius * health) / 100, 3);
  if (effects.includes("carrying")) pen.drawImage(sprites.flag[3 - team], 4, -44, 44, 44);
  pen.rotate(aim);
  drawSprite(pen, sprites[shown.role][team], 1.35 * radius);
}

/** An arrow beside the player, along the shortest way to a flag that is far off. */
function drawPointer(pen, space, self, goal, team) {
  if (space.distance(self, goal) < VIEW_UNITS / 2) return;
  const { x, y } = space.offset(self, goal);
  pen.save();
  pen.translate(self.x, self.y);
  pen.rotate(Math.atan2(y, x));
  pen.fillStyle = TEAM_COLORS[team];
  pen.fill(new Path2D("M84 0 70 8 74 0 70 -8z"));
  pen.restore();
}

export function draw(canvas, sprites, { map }, { self, players, things, shots }) {
  const pen = canvas.getContext("2d");
  const size = { width: innerWidth * devicePixelRatio, height: innerHeight * devicePixelRatio };
  const { width, height } = Object.assign(canvas, size);
  const scale = Math.min(width, height) / VIEW_UNITS;
  const view = { width: width / scale, height: height / scale };
  Object.assign(view, { x: self.x - view.width / 2, y: self.y - view.height / 2 });
  pen.fillStyle = GROUND;
  pen.fillRect(0, 0, width, height);
  pen.setTransform(scale, 0, 0, scale, -view.x * scale, -view.y * scale);
  Object.assign(pen, { textAlign: "center", font: "15px system-ui" });

  // `copies` gives every place where a body shows in the view, which is all that it takes to hide the seams.
  function atEachCopy({ x, y }, paint) {
    for (const copy of map.space.copies({ x, y, radius: 100 }, view)) {
      pen.save();
      pen.translate(copy.x, copy.y);
      paint();
      pen.restore();
    }
  }

  const living = players.filter(({ alive }) => alive);
  const lookouts = living.filter(({ team }) => team === self.team);
  const { open, solid, slow } = cellPaths(map.terrain, view);
  Object.assign(pen, { strokeStyle: "#ffffff0a", fillStyle: WATER });
  pen.stroke(open);
  pen.fill(slow);
  drawFog(pen, map, lookouts, view);
  pen.fillStyle = WALL;
  pen.fill(solid);
  for (const thing of things.toSorted((a, b) => b.radius - a.radius)) {
    atEachCopy(thing, () => {
      drawSprite(pen, sprites[thing.kind][thing.team], thing.radius);
      pen.fillStyle = "#fff";
      pen.fillText(thing.shown.seconds ?? "", 0, thing.radius + 16);
    });
  }
  for (const shot of shots) {
    pen.fillStyle = TEAM_COLORS[shot.team];
    atEachCopy(shot, () => {
      pen.rotate(Math.atan2(shot.vy, shot.vx));
      pen.fillRect(-18, -2, 24, 4);
    });
  }
  const localLast = living.toSorted((a, b) => a.local - b.local);
  for (const player of localLast) atEachCopy(player, () => drawPlayer(pen, sprites, player));

  for (const flag of things.filter(({ kind }) => kind === "flag")) drawPointer(pen, map.space, self, flag, flag.team);
  for (const carrier of living.filter(({ effects }) => effects.includes("carrying"))) {
    drawPointer(pen, map.space, self, carrier, 3 - carrier.team);
  }
}

// A whole game page on a 2D canvas. Serve it with: npx wrapworld serve --page node_modules/wrapworld/examples/page
import { connect } from "wrapworld/client";

const RADIUS = 16;
const TEAM_COLORS = ["#555555", "#0072b2", "#e69f00", "#009e73", "#cc79a7", "#f0e442", "#d55e00", "#ffffff"];
/** By the kind of cell: open, solid, slow, spawn. */
const CELL_COLORS = [null, "#3d3d46", "#cfe3ee", null];

const canvas = document.querySelector("canvas");
const pen = canvas.getContext("2d");
const status = document.querySelector("#status");
const css = (color) => `#${color.toString(16).padStart(6, "0")}`;

const held = new Set();
let aim = 0;
addEventListener("keydown", ({ code }) => held.add(code));
addEventListener("keyup", ({ code }) => held.delete(code));
addEventListener("pointerdown", () => held.add("Pointer"));
addEventListener("pointerup", () => held.delete("Pointer"));
addEventListener("blur", () => held.clear());
addEventListener("pointermove", ({ x, y }) => {
  aim = Math.atan2(y - innerHeight / 2, x - innerWidth / 2);
});
const down = (...codes) => Number(codes.some((code) => held.has(code)));
const controls = () => ({
  moveX: down("KeyD", "ArrowRight") - down("KeyA", "ArrowLeft"),
  moveY: down("KeyS", "ArrowDown") - down("KeyW", "ArrowUp"),
  aim,
  fire: down("Pointer", "Space") > 0,
});

function drawTerrain({ map, paint }, view) {
  // The pieces cover the view, repeating across seams.
  for (const { cell, polygon } of map.terrain.piecesIn(view)) {
    const team = paint.cells[cell] & 7;
    const color = team ? `${TEAM_COLORS[team]}66` : CELL_COLORS[map.terrain.cells[cell]];
    if (!color) continue;
    pen.beginPath();
    for (const { x, y } of polygon) pen.lineTo(x, y);
    pen.fillStyle = color;
    pen.fill();
  }
}

function draw(scene, frame) {
  const { space, terrain } = scene.map;
  const { width, height } = Object.assign(canvas, { width: innerWidth, height: innerHeight });
  const view = { x: frame.self.x - width / 2, y: frame.self.y - height / 2, width, height };
  pen.translate(-view.x, -view.y);
  pen.textAlign = "center";
  if (terrain) drawTerrain(scene, view);

  // `copies` gives every place where a body shows in the view: that is all it takes to hide the seams.
  const disc = (body, radius, color, label = "") => {
    pen.fillStyle = color;
    for (const { x, y } of space.copies({ x: body.x, y: body.y, radius }, view)) {
      pen.beginPath();
      pen.arc(x, y, radius, 0, 2 * Math.PI);
      pen.fill();
      pen.fillText(label, x, y - radius - 10);
    }
  };
  const { things, effects } = scene.rules;
  for (const thing of frame.things) disc(thing, things[thing.kind].radius, css(things[thing.kind].color));
  for (const shot of frame.shots) disc(shot, 5, "#d55e00");
  for (const player of frame.players.filter(({ alive }) => alive)) {
    for (const name of player.effects) disc(player, RADIUS + 6, css(effects[name].color));
    disc(player, RADIUS, player.local && !player.team ? "#0072b2" : TEAM_COLORS[player.team], player.name);
  }
}

function describe({ state, status, closeReason }) {
  if (status !== "connected") return status === "closed" ? `Closed: ${closeReason}` : "Reconnecting";
  const scores = [...state.scores.values()].sort((a, b) => b.score - a.score);
  return [state.result || state.phase, ...scores.map(({ name, score }) => `${name}: ${score}`)].join("\n");
}

try {
  const name = new URLSearchParams(location.search).get("name") ?? "Guest";
  const session = await connect(new URL(".", location.href).href, { name });
  requestAnimationFrame(function loop() {
    // One call sends the inputs that are due, predicts this player and interpolates the others.
    const frame = session.frame(performance.now(), controls());
    if (frame.self) draw(session.scene, frame);
    status.textContent = describe(session);
    requestAnimationFrame(loop);
  });
} catch (error) {
  status.textContent = `Could not join: ${error.message}`;
}

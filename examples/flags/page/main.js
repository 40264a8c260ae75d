import { connect, refusalOf } from "wrapworld/client";
import { draw, loadSprites } from "./draw.js";
import { ROLES } from "./roles.js";

const CHAT_LINES = 6;
const NOTICE_MS = 3000;
const TICKS_PER_SECOND = 30;

const $ = (selector) => document.querySelector(selector);
/** Whatever players wrote goes in as text, never as markup. */
function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

function addChatLine(name, text) {
  const lines = $("#chat ol");
  lines.append(element("li", {}, element("bdi", {}, name), element("bdi", {}, text)));
  if (lines.children.length > CHAT_LINES) lines.firstChild.remove();
}

function listenToChat(session) {
  const box = $("#chat input");
  $("#chat").onsubmit = (event) => {
    event.preventDefault();
    if (box.value.trim()) session.send("say", box.value);
    box.value = "";
    box.blur();
  };
  session.onRefusal = ({ detail }) => addChatLine("Server", detail);
  addEventListener("keydown", (event) => {
    if (event.key === "Escape") box.blur();
    if (event.target === box) return;
    const role = Object.keys(ROLES)[event.key - 1];
    if (role && !event.repeat) session.send("role", role);
    if (event.key !== "Enter") return;
    event.preventDefault();
    box.focus();
  });
}

/** Gives a function that reads the controls. */
function listenToControls() {
  const held = new Set();
  let aim = 0;
  addEventListener("keydown", ({ code, target }) => target === $("#chat input") || held.add(code));
  addEventListener("keyup", ({ code }) => held.delete(code));
  $("canvas").addEventListener("pointerdown", () => held.add("Pointer"));
  addEventListener("pointerup", () => held.delete("Pointer"));
  addEventListener("blur", () => held.clear());
  addEventListener("pointermove", ({ x, y }) => {
    aim = Math.atan2(y - innerHeight / 2, x - innerWidth / 2);
  });
  const down = (...codes) => Number(codes.some((code) => held.has(code)));
  return () => ({
    moveX: down("KeyD", "ArrowRight") - down("KeyA", "ArrowLeft"),
    moveY: down("KeyS", "ArrowDown") - down("KeyW", "ArrowUp"),
    aim,
    fire: down("Pointer", "Space") > 0,
  });
}

let notice = { count: 0, untilMs: 0 };

function bannerOf({ status, closeReason, state }, self, seconds) {
  if (status !== "connected") return status === "closed" ? `Disconnected: ${closeReason}` : "Reconnecting";
  if (state.phase === "waiting") return "Waiting for another player";
  if (state.phase === "countdown") return `Starting in ${seconds}`;
  if (state.phase === "finished") return state.result;
  if (notice.count !== state.noticeCount) notice = { count: state.noticeCount, untilMs: performance.now() + NOTICE_MS };
  if (performance.now() < notice.untilMs) return state.notice;
  return self?.alive === false ? "Respawning" : "";
}

function showState(session, self) {
  const { teamScores, phaseEndsTick, tick } = session.state;
  const seconds = Math.max(0, Math.ceil((phaseEndsTick - tick) / TICKS_PER_SECOND));
  const clock = `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, "0")}`;
  const texts = [teamScores[1], clock, teamScores[2], bannerOf(session, self, seconds)].map(String);
  for (const [index, place] of [...$("#score").children, $("#banner")].entries()) {
    // A screen reader would otherwise repeat the banner on every frame.
    if (place.textContent !== texts[index]) place.textContent = texts[index];
  }
}

async function play(name, role) {
  // The mode's `options` schema checks the role, and the mode reads it as player.options.role.
  const session = await connect(new URL(".", location.href).href, { name, mode: "flags", options: { role } });
  const sprites = await loadSprites(session.scene.rules);
  $("#join").hidden = true;
  $("main").hidden = false;
  const controls = listenToControls();
  listenToChat(session);
  requestAnimationFrame(function loop() {
    const frame = session.frame(performance.now(), controls());
    for (const { type, name, data } of frame.events) {
      if (type === "mode" && name === "chat") addChatLine(data.name, data.text);
    }
    if (frame.self) draw($("canvas"), sprites, session.scene, frame);
    showState(session, frame.self);
    requestAnimationFrame(loop);
  });
}

for (const [role, { summary }] of Object.entries(ROLES)) {
  const picture = element("img", { src: `${role}.png`, alt: "" });
  $("#roles").append(element("button", { value: role }, picture, element("b", {}, role), summary));
}

$("#join").onsubmit = async (event) => {
  event.preventDefault();
  const form = event.target;
  form.inert = true;
  try {
    await play(form.elements.name.value, event.submitter.value);
  } catch (error) {
    $("#refusal").textContent = refusalOf(error)?.detail ?? "The server cannot be reached.";
    form.inert = false;
  }
};

import type { ReplayPlayer } from "../../net/replay-player.ts";
import type { Session } from "../../net/session.ts";
import { CueReader } from "../../render/cues.ts";
import { Minimap } from "../../render/minimap.ts";
import type { Stage } from "../../render/stage.ts";
import { WorldView } from "../../render/world-view.ts";
import { type Address, linkTo, SERVER_URL } from "../address.ts";
import { Pad } from "../controls/gamepad.ts";
import { isForPage, shortcutOf } from "../controls/keyboard.ts";
import { Pilot } from "../controls/pilot.ts";
import { h, show } from "../dom.ts";
import { isTouchScreen, prefersReducedMotion } from "../media.ts";
import { titleOf } from "../wording.ts";
import { controlHints, type Device, type Role } from "./control-hints.ts";
import { DebugPanel } from "./debug-panel.ts";
import { Director } from "./director.ts";
import { Hud } from "./hud.ts";
import type { HudState } from "./hud-state.ts";
import { createMenu } from "./menu.ts";
import { ReplayBar } from "./replay-bar.ts";
import { Scoreboard } from "./scoreboard.ts";
import { Sounds } from "./sounds.ts";
import { synth } from "./synth.ts";
import { Toolbar } from "./toolbar.ts";
import { WatchBar } from "./watch-bar.ts";

export { Stage } from "../../render/stage.ts";

export type GameSource = { session: Session; spectate: boolean; onTakeSeat: () => void } | { replay: ReplayPlayer };

export interface GameOptions {
  stage: Stage;
  source: GameSource;
  address: Address;
  signal: AbortSignal;
  onLeave: () => void;
  /** A frame threw, and no more will be drawn. */
  onFault: (error: unknown) => void;
}

/** Text and the minimap change no faster than they can be read. */
const HUD_MS = 80;
/** Without a GPU, every second frame of a 60 Hz screen is left out. */
const SOFTWARE_FRAME_MS = 30;
const SKIP_MS = 5000;
const MENU_SCORES = 8;

/** A match on screen, played, watched or replayed: it runs the frame loop and joins the parts. */
export class GameScreen {
  readonly element: HTMLElement;
  readonly #stage: Stage;
  readonly #feed: Session | ReplayPlayer;
  readonly #session: Session | undefined;
  readonly #world: WorldView;
  readonly #minimap: Minimap;
  readonly #director: Director;
  readonly #hud: Hud;
  readonly #toolbar: Toolbar;
  readonly #debug: DebugPanel;
  readonly #sounds: Sounds;
  readonly #menu: HTMLDialogElement;
  readonly #allScores = new Scoreboard("All scores");
  readonly #cues: CueReader;
  readonly #pad = new Pad();
  readonly #pilot: Pilot | undefined;
  readonly #watchBar: WatchBar | undefined;
  readonly #replayBar: ReplayBar | undefined;
  #hudAtMs = Number.NEGATIVE_INFINITY;

  constructor(options: GameOptions) {
    const { stage, source, address, signal, onLeave } = options;
    const live = "session" in source ? source : undefined;
    const session = live?.session;
    const feed = "session" in source ? source.session : source.replay;
    const { map, rules } = feed.scene;
    const playing = live?.spectate === false;
    const role: Role = playing ? (rules.weapon ? "armed" : "unarmed") : live ? "spectator" : "replay";
    const title = `${titleOf(rules.name)} · ${titleOf(map.name)}`;
    this.#stage = stage;
    this.#feed = feed;
    this.#session = session;
    this.#world = new WorldView(stage, map, rules);
    this.#minimap = new Minimap(map, rules);
    this.#sounds = new Sounds(map.space);
    this.#debug = new DebugPanel(feed, address.debug === true);
    this.#hud = new Hud(session, controlHints(role, rules), onLeave);
    this.#cues = new CueReader(rules);
    const onWatch = playing ? null : (id: string): void => session?.send("watch", id);
    this.#director = new Director(address.camera ?? (playing ? "follow" : "map"), onWatch);
    this.#toolbar = new Toolbar(this.#director, session, () => this.#openMenu());
    const link = linkTo(session ? { room: session.roomId } : { replay: address.replay });
    this.#menu = createMenu({
      title,
      description: rules.description,
      link,
      hints: controlHints(role, rules, true),
      scores: this.#allScores.element,
      extras: [this.#debug.switch],
      onLeave,
    });
    if (playing) {
      const onBlocked = (): void => this.#hud.notices.say("There is no way there");
      const { camera } = this.#world;
      this.#pilot = new Pilot({ surface: stage.canvas, map, rules, pad: this.#pad, camera, onBlocked, signal });
    } else this.#watchBar = new WatchBar(this.#director, feed, live?.onTakeSeat);
    if ("replay" in source) this.#replayBar = new ReplayBar(source.replay);

    Object.assign(stage.canvas, { className: "world", role: "img", ariaLabel: "The game" });
    Object.assign(this.#minimap.canvas, { className: "minimap", role: "img", ariaLabel: "Minimap" });
    this.element = h(
      "div",
      { class: `game ${role}` },
      stage.canvas,
      this.#pilot?.sticks.element,
      this.#pilot?.touchButtons.element,
      this.#minimap.canvas,
      this.#toolbar.element,
      ...this.#hud.elements,
      h("div", { class: "bottom" }, this.#hud.hints, this.#watchBar?.element, this.#replayBar?.element),
      this.#debug.element,
      this.#menu,
    );
    document.title = `${title} · wrapworld`;
    if (feed.state.phase === "playing") this.#hud.notices.say(rules.description ?? "");
    this.#world.loadArt(SERVER_URL).catch(() => this.#hud.notices.say("Some of the game's art did not load"));
    this.#listen(signal);
    this.#run(options);
  }

  drawn(): ReturnType<WorldView["drawn"]> {
    return this.#world.drawn();
  }

  #run({ signal, onFault }: GameOptions): void {
    let drawnAtMs = Number.NEGATIVE_INFINITY;
    const onFrame = (nowMs: number): void => {
      request = requestAnimationFrame(onFrame);
      if (this.#stage.software && nowMs - drawnAtMs < SOFTWARE_FRAME_MS) return;
      drawnAtMs = nowMs;
      try {
        this.#drawFrame(nowMs);
      } catch (error) {
        onFault(error);
      }
    };
    let request = requestAnimationFrame(onFrame);
    signal.addEventListener("abort", () => {
      cancelAnimationFrame(request);
      synth.suspend();
      this.#world.destroy();
    });
  }

  #listen(signal: AbortSignal): void {
    const watching = this.#watchBar !== undefined;
    const actions: Record<string, () => unknown> = {
      escape: () => this.#openMenu(),
      enter: () => this.#hud.phases.confirm(),
      m: () => synth.toggleMute(),
      c: () => this.#director.toggleCamera(),
      p: () => this.#toolbar.togglePause(),
      arrowleft: () => watching && this.#director.cycle(this.#feed.state, -1),
      arrowright: () => watching && this.#director.cycle(this.#feed.state, 1),
      space: () => this.#replayBar?.toggle(),
      j: () => this.#replayBar?.skip(-SKIP_MS),
      l: () => this.#replayBar?.skip(SKIP_MS),
    };
    const onKey = (event: KeyboardEvent): void => {
      const action = actions[shortcutOf(event)];
      const onButton = event.key === "Enter" && event.target instanceof HTMLButtonElement;
      if (!action || event.repeat || onButton || isForPage(event)) return;
      // Escape would otherwise close the menu that it has just opened.
      event.preventDefault();
      action();
    };
    addEventListener("keydown", onKey, { signal });
    for (const gesture of ["keydown", "pointerup"]) addEventListener(gesture, () => synth.resume(), { signal });
    synth.resume();

    addEventListener("pointerdown", ({ pointerType }) => this.#use(pointerType === "touch" ? "touch" : "keys"), {
      signal,
    });
    addEventListener("keydown", () => this.#use("keys"), { signal });
    this.#use(isTouchScreen() ? "touch" : "keys");
  }

  /** The style sheet shows the hints and the controls for the device that was used last. */
  #use(device: Device): void {
    if (this.element.dataset.device !== device) this.element.dataset.device = device;
  }

  #readPad(): void {
    this.#pad.poll();
    if (this.#pad.inUse) this.#use("pad");
    if (this.#pad.started && !this.#hud.phases.confirm()) this.#toolbar.togglePause();
  }

  #openMenu(): void {
    this.#pilot?.release();
    this.#menu.showModal();
  }

  #drawFrame(nowMs: number): void {
    this.#replayBar?.update();
    this.#readPad();
    const frame = this.#feed.frame(nowMs, this.#pilot?.steer);
    const { state, scene } = this.#feed;
    this.#pilot?.see(frame);
    const focus = this.#director.focus(state, frame);
    const cues = this.#cues.read(frame, nowMs);
    const { camera } = this.#director;
    const { clientWidth, clientHeight } = this.element;
    const view = this.#world.draw({
      frame,
      cues,
      scene,
      state,
      screen: { width: Math.max(1, clientWidth), height: Math.max(1, clientHeight) },
      camera,
      focus,
      pilot: this.#pilot,
      debug: this.#debug.countFrame(nowMs),
      nowMs,
      reducedMotion: prefersReducedMotion(),
    });

    const id = this.#session?.id;
    const hudState: HudState = { state, rules: scene.rules, frame, id, own: state.own?.get(id ?? ""), focus, nowMs };
    this.#hud.react(hudState);
    this.#sounds.update(hudState, cues, this.#hud.notices.update(hudState), this.#pilot?.move);
    this.#minimap.invalidate(frame.changedCells);
    if (nowMs - this.#hudAtMs < HUD_MS) return;
    this.#hudAtMs = nowMs;
    if (this.element.dataset.phase !== state.phase) this.element.dataset.phase = state.phase;
    this.#hud.update(hudState, this.#stage.contextLost);
    for (const part of [this.#toolbar, this.#debug, this.#watchBar]) part?.update(hudState);
    if (this.#menu.open) this.#allScores.update(hudState, MENU_SCORES);
    show(this.#minimap.canvas, camera === "follow" && state.phase !== "finished");
    if (!this.#minimap.canvas.hidden) this.#minimap.draw(view, frame, scene, state);
  }
}

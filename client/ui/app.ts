import { refusalOf } from "../../shared/protocol/refusals.ts";
import { type ConnectOptions, connect, type Session } from "../net/session.ts";
import { optional } from "../optional.ts";
import type { Stage } from "../render/stage.ts";
import { type Address, linkTo, readAddress, SERVER_URL, takeToken } from "./address.ts";
import { getReplay } from "./api.ts";
import { loadMove } from "./custom-move.ts";
import { CLOSE_FAILURES, type Failure, faultFailure, joinFailure, NO_WEBGL } from "./failures.ts";
import type { GameScreen, GameSource } from "./game/game-screen.ts";
import { reloadWithServer } from "./live-reload.ts";
import { createLobby } from "./lobby/lobby.ts";
import { showMessage } from "./message-screen.ts";
import { forgetSeat, keepSeat, keptSeat } from "./seat.ts";
import { Stored } from "./storage.ts";

/** The lobby opens without waiting for the renderer's code. */
const loadGame = () => import("./game/game-screen.ts");

/** Moves the page between the lobby, a match, a replay and the messages in between. */
export class App {
  readonly #root: HTMLElement;
  readonly #name = new Stored<string>("localStorage", "name");
  #token: string | undefined;
  #screen = new AbortController();
  #stage: Promise<Stage> | undefined;
  #game: GameScreen | undefined;

  constructor(root: HTMLElement) {
    this.#root = root;
    addEventListener("popstate", () => this.route());
    void reloadWithServer(() => this.#name.value);
    if (readAddress().debug) Object.assign(window, { wrapworld: { drawn: () => this.#game?.drawn() ?? [] } });
  }

  /** Shows what the address asks for. */
  route(): void {
    // Leaving the last screen gives up its seat, so that only a seat from before this page can be resumed.
    this.#enter();
    this.#token = takeToken() ?? this.#token;
    const address = readAddress();
    const { name, room, mode, map, replay, spectate } = address;
    const seat = keptSeat(address);
    this.#name.value ||= name;
    if (replay) void this.#replay(replay);
    else if (seat) void this.#play({ name: seat.name, roomId: seat.roomId, spectate, resume: seat.reconnectionToken });
    else if (name !== undefined || spectate) void this.#play({ name, roomId: room, mode, map, spectate });
    else this.#lobby();
  }

  /** Ends the present screen, and returns the signal that will end the next. */
  #enter(): AbortSignal {
    this.#screen.abort();
    this.#screen = new AbortController();
    this.#game = undefined;
    document.title = "wrapworld";
    return this.#screen.signal;
  }

  #navigate(how: "pushState" | "replaceState", address: Address): void {
    const { camera, debug } = readAddress();
    optional(() => history[how](null, "", linkTo({ ...address, camera, debug })));
  }

  readonly #toLobby = (): void => {
    forgetSeat();
    this.#navigate("pushState", {});
    this.#lobby();
  };

  #lobby(): void {
    const { room, mode, map } = readAddress();
    const lobby = createLobby({
      name: this.#name,
      address: { room, mode, map },
      hasToken: Boolean(this.#token),
      signal: this.#enter(),
      onJoin: (options) => {
        this.#navigate("pushState", { room: options.roomId });
        void this.#play({ mode, map, ...options, name: this.#name.value });
      },
      onReplay: (replay) => {
        this.#navigate("pushState", { replay });
        void this.#replay(replay);
      },
    });
    this.#root.replaceChildren(lobby);
    loadGame().catch(() => {});
  }

  async #play(options: ConnectOptions): Promise<void> {
    const signal = this.#enter();
    const { name = "", spectate = false, resume } = options;
    const again = (changes: ConnectOptions): void => void this.#play({ ...options, ...changes });
    const elsewhere = (): void => void this.#play({ name, spectate });
    const stage = await this.#prepare(resume ? "Reconnecting" : "Connecting", signal);
    if (!stage) return;
    let session: Session;
    try {
      session = await connect(SERVER_URL, { ...options, token: this.#token, loadMove });
    } catch (error) {
      if (signal.aborted) return;
      const reason = refusalOf(error)?.reason;
      if (resume && (reason === "seat-gone" || reason === "room-gone")) {
        forgetSeat();
        return again({ resume: undefined });
      }
      const watch = reason === "full" && !spectate ? () => again({ spectate: true }) : undefined;
      return this.#showFailure(joinFailure(error), { same: () => again({}), other: elsewhere, watch });
    }
    if (signal.aborted) return session.leave();

    const { roomId } = session;
    const rejoin = (as = spectate): Promise<void> =>
      this.#play({ name: name || this.#name.value, roomId, spectate: as });
    const leave = (): void => void session.leave();
    // A room closes with its last client, so a spectator stays in until it has been given a seat, or refused one.
    const onTakeSeat = (): void => {
      signal.removeEventListener("abort", leave);
      void rejoin(false).finally(leave);
    };
    const saveSeat = keepSeat(session, { name, spectate }, signal);
    signal.addEventListener("abort", leave);
    session.onStatus = (status) => {
      if (signal.aborted) return;
      if (status !== "closed") saveSeat();
      else this.#showFailure(CLOSE_FAILURES[session.closeReason ?? "lost"], { same: rejoin, other: elsewhere });
    };
    // The address bar is now an invitation: it names the room, and not the player.
    this.#navigate("replaceState", { room: roomId, spectate });
    await this.#show(stage, { session, spectate, onTakeSeat }, signal, rejoin);
  }

  async #replay(id: string): Promise<void> {
    const signal = this.#enter();
    const again = (): void => void this.#replay(id);
    const stage = await this.#prepare("Loading the replay", signal);
    if (!stage) return;
    try {
      const [{ ReplayPlayer }, bytes] = await Promise.all([import("../net/replay-player.ts"), getReplay(id, signal)]);
      await this.#show(stage, { replay: new ReplayPlayer(bytes) }, signal, again);
    } catch (error) {
      if (!signal.aborted) this.#showFailure(faultFailure("Cannot play this replay", error), { same: again });
    }
  }

  /** Readies the renderer before a seat is taken. Without a result, the screen has changed or says why. */
  async #prepare(title: string, signal: AbortSignal): Promise<Stage | undefined> {
    showMessage(this.#root, { title: `${title}…`, busy: true, actions: { Cancel: this.#toLobby } });
    let failure = joinFailure(undefined);
    try {
      const { Stage } = await loadGame();
      failure = NO_WEBGL;
      this.#stage ??= Stage.create();
      const stage = await this.#stage;
      return signal.aborted ? undefined : stage;
    } catch {
      // A browser remembers a failed import, so only a reload can try it again.
      if (!signal.aborted) this.#showFailure(failure, { same: () => location.reload() });
      return undefined;
    }
  }

  async #show(stage: Stage, source: GameSource, signal: AbortSignal, again: () => void): Promise<void> {
    const { GameScreen } = await loadGame();
    const onFault = (error: unknown): void => {
      optional(() => reportError(error));
      this.#showFailure(faultFailure("The page hit an error", error), { same: again });
    };
    if (signal.aborted) return;
    try {
      this.#game = new GameScreen({ stage, source, address: readAddress(), signal, onLeave: this.#toLobby, onFault });
      this.#root.replaceChildren(this.#game.element);
    } catch (error) {
      onFault(error);
    }
  }

  #showFailure({ retry, ...failure }: Failure, ways: Partial<Record<"same" | "other" | "watch", () => void>>): void {
    this.#enter();
    const actions = {
      [retry === "other" ? "Find another room" : "Try again"]: retry && ways[retry],
      Spectate: ways.watch,
      "Back to the lobby": this.#toLobby,
    };
    showMessage(this.#root, { ...failure, actions });
  }
}

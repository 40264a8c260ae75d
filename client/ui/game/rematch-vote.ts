import type { Scene } from "../../net/scene.ts";
import type { Session } from "../../net/session.ts";
import { Stored } from "../storage.ts";

/** The seat and the round that this tab last voted in. */
const stored = new Stored<string>("sessionStorage", "vote");

/** A player's wish for a rematch, which outlasts a reload and a dropped connection. */
export class RematchVote {
  readonly #session: Session;
  /** Each connection has its own scene. */
  #sentIn: Scene | undefined;

  constructor(session: Session) {
    this.#session = session;
  }

  get isCast(): boolean {
    return stored.value === this.#key;
  }

  get #key(): string {
    return `${this.#session.id} ${this.#session.state.round}`;
  }

  cast(): void {
    stored.value = this.#key;
    this.#sentIn = undefined;
    this.deliver();
  }

  /** Sends it once on each connection, since the last may have died with it on the way. The server counts it once. */
  deliver(): void {
    const { scene, status } = this.#session;
    if (!this.isCast || status !== "connected" || scene === this.#sentIn) return;
    this.#sentIn = scene;
    this.#session.send("rematch");
  }
}

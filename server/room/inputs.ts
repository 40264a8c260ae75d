import type { Client } from "@colyseus/core";
import { TICK_MS } from "../../shared/sim/constants.ts";
import type { Input } from "../../shared/sim/input.ts";
import type { World } from "../../shared/sim/world.ts";
import type { InputChannel, TickClock } from "./input-channel.ts";

/** The gateway gives each client a channel. */
export type InputClient = Client & { inputs: InputChannel };

/** The inputs of one room's people, on their way from the sockets to the match. */
export class RoomInputs implements TickClock {
  readonly #match: { readonly world: World };
  readonly #nowMs: () => number;
  readonly #channels = new Map<string, InputChannel>();
  readonly #inputs = new Map<string, Partial<Input>>();
  #dueMs = 0;

  constructor(match: { readonly world: World }, nowMs = () => performance.now()) {
    this.#match = match;
    this.#nowMs = nowMs;
  }

  get tick(): number {
    return this.#match.world.tick;
  }

  readMs(): number {
    return this.tick * TICK_MS + Math.min(TICK_MS, this.#nowMs() - this.#dueMs);
  }

  /** Call it for each connection of a player. Whatever its earlier connection sent is forgotten. */
  connect(id: string, client: Client): void {
    const channel = (client as InputClient).inputs;
    this.disconnect(id);
    channel.open(this, this.#match.world.mode.buttons);
    this.#channels.set(id, channel);
    this.#inputs.set(id, channel.current);
  }

  /** The player stands still from the next tick on. */
  disconnect(id: string): void {
    this.#channels.get(id)?.close();
    this.#channels.delete(id);
    this.#inputs.delete(id);
  }

  /** One input for each connected player, for the step that was due at `dueMs`. The same map is returned each time. */
  take(dueMs: number): Map<string, Partial<Input>> {
    const { tick } = this;
    this.#dueMs = dueMs;
    for (const channel of this.#channels.values()) channel.advance(tick);
    return this.#inputs;
  }

  /** The server has dropped this many ticks. */
  skip(ticks: number): void {
    for (const channel of this.#channels.values()) channel.skip(ticks);
  }
}

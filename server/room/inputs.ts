import type { Input } from "../../shared/sim/input.ts";
import { InputQueue, type InputSource } from "./input-queue.ts";

/** Each connection has an input buffer of its own. */
interface InputSources {
  get(sessionId: string): InputSource;
}

interface Sender {
  readonly queue: InputQueue;
  readonly source: InputSource;
  /** The object that its queue fills on each tick, once that is among the match's inputs. */
  input: Input | null;
}

/** The inputs of one room's people, on their way from the sockets to the match. */
export class RoomInputs {
  readonly #sources: InputSources;
  readonly #senders = new Map<string, Sender>();
  readonly #inputs = new Map<string, Partial<Input>>();

  constructor(sources: InputSources) {
    this.#sources = sources;
  }

  /** Call it for each connection of a player. Whatever its earlier connection sent is forgotten. */
  connect(id: string): void {
    this.#senders.set(id, { queue: new InputQueue(), source: this.#sources.get(id), input: null });
  }

  remove(id: string): void {
    this.#senders.delete(id);
    this.#inputs.delete(id);
  }

  /** One input for each player, for the step that follows `tick`. The same map is returned each time. */
  take(tick: number): Map<string, Partial<Input>> {
    for (const [id, sender] of this.#senders) {
      const input = sender.queue.take(sender.source, tick);
      if (input === sender.input) continue;
      sender.input = input;
      this.#inputs.set(id, input);
    }
    return this.#inputs;
  }

  /** The server has dropped this many ticks. */
  skip(ticks: number): void {
    for (const { queue } of this.#senders.values()) queue.skip(ticks);
  }
}

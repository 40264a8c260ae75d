// The entries that say what happened to a world from outside. With its seed, they are enough to play it again.

import { type Input, idleInput } from "../sim/input.ts";
import type { Entrant } from "../sim/player.ts";
import type { World } from "../sim/world.ts";
import { type ReplayEntry, stepHash } from "./format.ts";
import { type ButtonNames, NUMBERS_PER_INPUT, readInput, writeInput } from "./input-codec.ts";

/** Makes an entry of each thing that a match tells its recorder. */
export class EntryWriter {
  readonly #world: World;
  readonly #write: (entry: ReplayEntry) => void;
  readonly #players = new Map<string, { slot: number; last: Input }>();
  #joins = 0;

  /** An entry holds the mode's own options and data, so `write` must encode it at once. */
  constructor(world: World, write: (entry: ReplayEntry) => void) {
    this.#world = world;
    this.#write = write;
  }

  joined({ id, name, bot = false, options }: Entrant): void {
    this.#players.set(id, { slot: this.#joins++, last: idleInput() });
    this.#write(options === undefined ? ["join", id, name, bot] : ["join", id, name, bot, options]);
  }

  left(id: string): void {
    this.#players.delete(id);
    this.#write(["leave", id]);
  }

  paused(paused: boolean): void {
    this.#write(["pause", paused]);
  }

  messaged(id: string, type: string, data: unknown): void {
    this.#write(data === undefined ? ["message", id, type] : ["message", id, type, data]);
  }

  stepped(): void {
    const world = this.#world;
    const inputs: number[] = [];
    for (const { id, input } of world.players) {
      const player = this.#players.get(id);
      if (player) writeInput(player.slot, input, player.last, world.mode.buttons, inputs);
    }
    this.#write(["step", stepHash(world), inputs]);
  }
}

export interface EntryTarget {
  join(entrant: Entrant): void;
  leave(id: string): void;
  pause(paused: boolean): void;
  message(id: string, type: string, data: unknown): void;
  /** `inputs` has every player's input, and is the same map each time: leave it as it is. */
  step(inputs: Map<string, Input>): void;
}

/** Does to a target what a list of entries says. It passes over pictures and the end. */
export class EntryReader {
  readonly #buttons: ButtonNames;
  readonly #target: EntryTarget;
  readonly #idsBySlot: string[] = [];
  readonly #inputs = new Map<string, Input>();

  constructor(buttons: ButtonNames, target: EntryTarget) {
    this.#buttons = buttons;
    this.#target = target;
  }

  apply(entry: ReplayEntry): void {
    const target = this.#target;
    if (entry[0] === "join") {
      const [, id, name, bot, options] = entry;
      this.#idsBySlot.push(id);
      this.#inputs.set(id, idleInput());
      target.join({ id, name, bot, options });
    } else if (entry[0] === "leave") {
      this.#inputs.delete(entry[1]);
      target.leave(entry[1]);
    } else if (entry[0] === "pause") {
      target.pause(entry[1]);
    } else if (entry[0] === "message") {
      target.message(entry[1], entry[2], entry[3]);
    } else if (entry[0] === "step") {
      const numbers = entry[2];
      for (let at = 0; at < numbers.length; at += NUMBERS_PER_INPUT)
        this.#inputs.set(this.#idsBySlot[numbers[at]], readInput(numbers, at, this.#buttons));
      target.step(this.#inputs);
    }
  }
}

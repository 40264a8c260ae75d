import type { StandardSchemaV1 } from "@standard-schema/spec";
import type { Logger } from "pino";
import type { Mode } from "../../shared/sim/mode.ts";
import { outputOf, plainCopy, refusalOfData } from "../guards/client-data.ts";
import { readPayload } from "../guards/payload.ts";
import { Refusal } from "../guards/refusal.ts";

const MESSAGES_PER_SECOND = 10;
/** How many a player may send at once, after a quiet while. */
const BURST = 20;

interface Sender {
  readonly id: string;
  readonly spectator: boolean;
}

type Deliver = (id: string, type: string, data: unknown) => void;

function validateNow(schema: StandardSchemaV1, data: unknown): StandardSchemaV1.Result<unknown> {
  const result = schema["~standard"].validate(data);
  if (!(result instanceof Promise)) return result;
  // Zod also answers with a promise when a refinement throws.
  result.catch(() => {});
  throw new Error("the schema is async, or threw: a message is checked at once, so that messages keep their order");
}

/** Checks the messages that one room's players send to its mode, and passes on those that are sound. */
export class ModeMessages {
  readonly #schemas: Map<string, StandardSchemaV1>;
  readonly #log: Logger;
  readonly #deliver: Deliver;
  /** For each sender, the time at which it will have a whole burst again. */
  readonly #restedAtMs = new WeakMap<Sender, number>();
  /** The types whose schema has failed. Each is logged once, since a client could make it fail at will. */
  readonly #faulty = new Set<string>();

  constructor(mode: Pick<Mode, "messages">, log: Logger, deliver: Deliver) {
    this.#schemas = new Map(Object.entries(mode.messages ?? {}));
    this.#log = log;
    this.#deliver = deliver;
  }

  /** `payload` is MessagePack as the client sent it. A refusal is for the sender alone, who plays on. */
  receive(sender: Sender, type: string, payload: Buffer): Refusal | undefined {
    const schema = this.#schemas.get(type);
    if (!schema) return new Refusal("bad-request", this.#describeUnknown(type));
    const subject = `The message "${type}"`;
    if (sender.spectator) return new Refusal("bad-request", `${subject} is for players, not spectators.`);
    if (!this.#afford(sender)) {
      return new Refusal("too-many", `${subject} was dropped: a player may send ${MESSAGES_PER_SECOND} a second.`);
    }
    let data: unknown;
    try {
      data = outputOf(validateNow(schema, plainCopy(readPayload(payload))));
    } catch (error) {
      return refusalOfData(subject, error, (err) => this.#reportFault(type, err));
    }
    this.#deliver(sender.id, type, data);
    return undefined;
  }

  #describeUnknown(type: string): string {
    const named = /^[\w-]{1,32}$/.test(type) ? `message "${type}"` : "such message";
    return `There is no ${named}. This mode takes ${[...this.#schemas.keys()].join(", ") || "none of its own"}.`;
  }

  #afford(sender: Sender): boolean {
    const nowMs = performance.now();
    const costMs = 1000 / MESSAGES_PER_SECOND;
    const owedMs = Math.max(0, (this.#restedAtMs.get(sender) ?? 0) - nowMs);
    if (owedMs > (BURST - 1) * costMs) return false;
    this.#restedAtMs.set(sender, nowMs + owedMs + costMs);
    return true;
  }

  #reportFault(type: string, err: unknown): void {
    if (!this.#faulty.has(type)) this.#log.error({ err, type }, "the mode's schema could not check a message");
    this.#faulty.add(type);
  }
}

import { setMaxListeners } from "node:events";
import type { Logger } from "pino";
import type { MatchResult } from "./result.ts";
import { postResult, type Webhook } from "./webhook.ts";

const HANDLER_TIMEOUT_MS = 30_000;
/** The wait before each attempt to post a result. */
const POST_DELAYS_MS = [0, 1000, 4000, 15_000, 45_000];
/** How long a closing server waits for reports that are under way. */
const CLOSING_WAIT_MS = 5000;

export interface ResultReceivers {
  onResult?(result: MatchResult): unknown;
  webhook?: Webhook;
}

/** Tells the host of finished matches. Whatever its handler or its site does, no match waits for it. */
export class Results {
  readonly #receivers: ResultReceivers;
  readonly #log: Logger;
  readonly #pending = new Map<Promise<unknown>, string>();
  readonly #closed = new AbortController();
  readonly #timers = new Set<NodeJS.Timeout>();

  constructor(receivers: ResultReceivers, log: Logger) {
    this.#receivers = receivers;
    this.#log = log;
    setMaxListeners(0, this.#closed.signal);
  }

  /** Resolves once every receiver has the result or has been given up on. If the server closes first, it never does. */
  async report(result: MatchResult): Promise<void> {
    const log = this.#log.child({ roomId: result.roomId, resultId: result.id });
    const reporting = Promise.all([this.#call(result, log), this.#post(result, log)]);
    this.#pending.set(reporting, result.id);
    await reporting;
    this.#pending.delete(reporting);
  }

  async close(): Promise<void> {
    await Promise.race([Promise.all(this.#pending.keys()), this.#wait(CLOSING_WAIT_MS).over]);
    this.#closed.abort();
    for (const timer of this.#timers) clearTimeout(timer);
    const resultIds = [...this.#pending.values()];
    if (resultIds.length > 0) this.#log.error({ resultIds }, "the server closed before these results were taken");
  }

  async #call(result: MatchResult, log: Logger): Promise<void> {
    const { onResult } = this.#receivers;
    if (!onResult) return;
    const patience = this.#wait(HANDLER_TIMEOUT_MS);
    const handled = Promise.resolve(structuredClone(result))
      .then(onResult)
      .catch((err) => log.error({ err }, "onResult failed"));
    const hung = patience.over.then(() => log.error(`onResult has not finished after ${HANDLER_TIMEOUT_MS / 1000} s`));
    await Promise.race([handled, hung]);
    patience.cancel();
  }

  async #post(result: MatchResult, log: Logger): Promise<void> {
    const { webhook } = this.#receivers;
    if (!webhook) return;
    for (const [attempt, delayMs] of POST_DELAYS_MS.entries()) {
      await this.#wait(delayMs).over;
      try {
        return await postResult(webhook, result, this.#closed.signal);
      } catch (error) {
        const { message, cause } = error as Error & { cause?: { code?: string } };
        if (this.#closed.signal.aborted) await new Promise(() => {});
        log.warn({ attempt: attempt + 1, cause: cause?.code ?? message }, "could not post a result");
      }
    }
    log.error({ result }, `gave up posting a result after ${POST_DELAYS_MS.length} attempts`);
  }

  /** A wait that keeps no closed server's process alive: closing cancels it. */
  #wait(ms: number): { over: Promise<void>; cancel(): void } {
    let timer: NodeJS.Timeout;
    const cancel = (): void => {
      clearTimeout(timer);
      this.#timers.delete(timer);
    };
    const over = new Promise<void>((resolve) => {
      timer = setTimeout(resolve, ms);
      this.#timers.add(timer);
    }).then(cancel);
    return { over, cancel };
  }
}

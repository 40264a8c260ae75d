// Posts results in the form of the Standard Webhooks specification, so that its libraries can check them.
import { createHmac } from "node:crypto";
import type { MatchResult } from "./result.ts";

export const POST_TIMEOUT_MS = 10_000;

export interface Webhook {
  url: string;
  secret: string;
}

/** One attempt. An error names neither the address, which may hold a secret, nor what the receiver said. */
export async function postResult({ url, secret }: Webhook, result: MatchResult, closed: AbortSignal): Promise<void> {
  const body = JSON.stringify(result);
  const timestamp = String(Math.floor(Date.now() / 1000));
  const signature = createHmac("sha256", secret).update(`${result.id}.${timestamp}.${body}`).digest("base64");
  // Not AbortSignal.any, which on Node 20 holds its sources weakly and can lose the timeout.
  const attempt = new AbortController();
  const abort = (): void => attempt.abort(new Error(`no answer within ${POST_TIMEOUT_MS / 1000} s`));
  const timer = setTimeout(abort, POST_TIMEOUT_MS);
  closed.addEventListener("abort", abort);
  try {
    const response = await fetch(url, {
      method: "POST",
      headers: {
        "content-type": "application/json",
        "webhook-id": result.id,
        "webhook-timestamp": timestamp,
        "webhook-signature": `v1,${signature}`,
      },
      body,
      // A result holds user ids, and goes only where the host said.
      redirect: "manual",
      signal: attempt.signal,
    });
    await response.body?.cancel();
    if (!response.ok) throw new Error(`the answer was ${response.status}`);
  } finally {
    clearTimeout(timer);
    closed.removeEventListener("abort", abort);
  }
}

import { optional } from "../optional.ts";
import { SERVER_URL } from "./address.ts";

const TIMEOUT_MS = 8000;

export async function getJson<Body>(path: string): Promise<Body> {
  const response = await fetch(new URL(path, SERVER_URL), { signal: optional(() => AbortSignal.timeout(TIMEOUT_MS)) });
  if (!response.ok) throw new Error(`${path} answered ${response.status}`);
  return response.json();
}

export async function getReplay(id: string, signal: AbortSignal): Promise<Uint8Array> {
  const response = await fetch(new URL(`api/replays/${encodeURIComponent(id)}`, SERVER_URL), { signal });
  if (response.status === 404) throw new Error("there is no such replay; old ones are removed to make room");
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  return new Uint8Array(await response.arrayBuffer());
}

/** Runs `work` now, and again `everyMs` after each run ends, while the page is visible and until `signal` aborts. */
export async function poll(everyMs: number, signal: AbortSignal, work: () => Promise<void>): Promise<void> {
  for (let first = true; !signal.aborted; first = false) {
    if (first || !document.hidden) await work();
    await new Promise((resolve) => setTimeout(resolve, everyMs));
  }
}

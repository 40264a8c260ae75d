import type { IncomingMessage } from "node:http";
import { Refusal } from "./refusal.ts";

/** Refuses a page that is neither this server's own nor on the list. Only browsers send an origin. */
export function checkOrigin({ headers }: IncomingMessage, allowed: readonly string[] | undefined): void {
  const { origin, host } = headers;
  if (!allowed || origin === undefined || allowed.includes(origin)) return;
  if (origin !== `http://${host}` && origin !== `https://${host}`) throw new Refusal("origin-not-allowed");
}

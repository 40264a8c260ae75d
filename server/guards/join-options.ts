import { z } from "zod";
import type { Host } from "../host.ts";
import { checkOptions } from "./mode-options.ts";
import { cleanName } from "./names.ts";
import { Refusal } from "./refusal.ts";
import type { Claims } from "./tokens.ts";

/** Join options once they are checked. Nothing else that a client sent goes further. */
export interface Admission {
  name: string;
  mode: string;
  map: string;
  spectate: boolean;
  private: boolean;
  /** The most patches a second that the client can take. */
  patchRate: 15 | 30;
  /** For the mode, once its schema has checked them. */
  options?: unknown;
  /** For the host alone: it must reach no client, listing or replay. */
  userId?: string;
}

const text = z.string("must be a string").nullish();
/** A page that passes on its own query string sends text. */
const YES: unknown[] = [true, 1, "true", "1"];
const flag = z
  .literal([true, 1, "true", "1", false, 0, "false", "0", ""], "must be true or false")
  .nullish()
  .transform((value) => YES.includes(value));
const patchRate = z
  .literal([15, 30, "15", "30"], "must be 15 or 30")
  .nullish()
  .transform((value) => (Number(value) === 30 ? 30 : 15));
const joinOptions = z.object(
  { name: text, mode: text, map: text, spectate: flag, private: flag, patchRate, options: z.unknown().optional() },
  "must be an object",
);

/** The name of what the host offers under `wanted`, or of its default. */
export function offered(kind: string, wanted: string | null | undefined, offer: ReadonlyMap<string, unknown>): string {
  const names = [...offer.keys()];
  if (!wanted) return names[0];
  if (offer.has(wanted)) return wanted;
  throw new Refusal("bad-request", `This server has no such ${kind}. It offers ${names.join(", ")}.`);
}

/**
 * `claims` come from the client's token, and overrule what it asks for. `roomMode` is the mode of the room that it
 * asks for by id, if it does: that mode checks its options.
 */
export async function admit(host: Host, given: unknown, claims: Claims, roomMode?: string): Promise<Admission> {
  const parsed = joinOptions.safeParse(given ?? {});
  if (!parsed.success) {
    const [{ path, message }] = parsed.error.issues;
    throw new Refusal("bad-request", `${path.length > 0 ? `The option ${String(path[0])}` : "Options"} ${message}.`);
  }
  const { name, options, ...asked } = parsed.data;
  const mode = offered("mode", asked.mode, host.modes);
  const map = offered("map", asked.map, host.maps);
  const played = asked.spectate ? undefined : host.modes.get(roomMode ?? mode);
  return {
    ...asked,
    name: cleanName(claims.name ?? name ?? ""),
    mode,
    map,
    options: played && (await checkOptions(played, options, claims.options, host.log)),
    userId: claims.userId,
  };
}

import { z } from "zod";
import type { Host } from "../host.ts";
import { cleanName } from "./names.ts";
import { Refusal } from "./refusal.ts";

/** Join options once they are checked. Nothing else that a client sent goes further. */
export interface Admission {
  name: string;
  mode: string;
  map: string;
  spectate: boolean;
  private: boolean;
}

const text = z.string("must be a string").nullish();
/** A page that passes on its own query string sends text. */
const YES: unknown[] = [true, 1, "true", "1"];
const flag = z
  .literal([true, 1, "true", "1", false, 0, "false", "0", ""], "must be true or false")
  .nullish()
  .transform((value) => YES.includes(value));
const joinOptions = z.object({ name: text, mode: text, map: text, spectate: flag, private: flag }, "must be an object");

/** The name of what the host offers under `wanted`, or of its default. */
export function offered(kind: string, wanted: string | null | undefined, offer: ReadonlyMap<string, unknown>): string {
  const names = [...offer.keys()];
  if (!wanted) return names[0];
  if (offer.has(wanted)) return wanted;
  throw new Refusal("bad-request", `This server has no such ${kind}. It offers ${names.join(", ")}.`);
}

/** `signedName` comes from the client's token, and overrules the name that it asks for. */
export function admit(host: Host, given: unknown, signedName?: string): Admission {
  const parsed = joinOptions.safeParse(given ?? {});
  if (!parsed.success) {
    const [{ path, message }] = parsed.error.issues;
    throw new Refusal("bad-request", `${path.length > 0 ? `The option ${String(path[0])}` : "Options"} ${message}.`);
  }
  const { name, mode, map, ...flags } = parsed.data;
  return {
    name: cleanName(signedName ?? name ?? ""),
    mode: offered("mode", mode, host.modes),
    map: offered("map", map, host.maps),
    ...flags,
  };
}

import { z } from "zod";
import { MAX_NAME_LENGTH } from "../shared/protocol/room.ts";
import type { Host } from "./host.ts";

/** Join options once they are checked. `open` is what quick play filters rooms by; a spectator needs no open seat. */
export interface Admission {
  name: string;
  mode: string;
  map: string;
  spectate: boolean;
  private: boolean;
  open?: true;
}

const flag = z.union([z.boolean(), z.literal([0, 1]).transform(Boolean)]).default(false);
const joinOptions = z.object({
  name: z.string().default(""),
  mode: z.string().optional(),
  map: z.string().optional(),
  spectate: flag,
  private: flag,
});

function offered(kind: string, wanted: string | undefined, offer: ReadonlyMap<string, unknown>): string {
  const names = [...offer.keys()];
  if (wanted === undefined || offer.has(wanted)) return wanted ?? names[0];
  throw new Error(`this server has no such ${kind}; it offers ${names.join(", ")}`);
}

export function admit(host: Host, given: unknown): Admission {
  const parsed = joinOptions.safeParse(given ?? {});
  if (!parsed.success) throw new Error(`${parsed.error.issues[0].path.join(".")}: ${parsed.error.issues[0].message}`);
  const { name, mode, map, spectate } = parsed.data;
  return {
    name: [...name.replace(/\p{Cc}/gu, "").trim()].slice(0, MAX_NAME_LENGTH).join("") || "Pilot",
    mode: offered("mode", mode, host.modes),
    map: offered("map", map, host.maps),
    spectate,
    private: parsed.data.private,
    ...(spectate ? {} : { open: true }),
  };
}

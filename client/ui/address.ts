import { optional } from "../optional.ts";
import type { CameraMode } from "../render/camera.ts";
import { Stored } from "./storage.ts";

/** The server is wherever the page is, which holds behind TLS and under a path prefix. */
export const SERVER_URL = new URL(".", location.href).href;

/** What the page's query string says. */
export interface Address {
  name?: string;
  room?: string;
  mode?: string;
  map?: string;
  replay?: string;
  spectate?: boolean;
  camera?: CameraMode;
  debug?: boolean;
}

export function readAddress(): Address {
  const query = new URLSearchParams(location.search);
  const text = (key: string): string | undefined => query.get(key) || undefined;
  const flag = (key: string): boolean => ["1", "true"].includes(query.get(key) ?? "");
  return {
    name: query.get("name") ?? undefined,
    room: text("room"),
    mode: text("mode"),
    map: text("map"),
    replay: text("replay"),
    spectate: flag("spectate"),
    camera: (["follow", "map"] as const).find((mode) => mode === query.get("camera")),
    debug: flag("debug"),
  };
}

export function linkTo(address: Address): string {
  const url = new URL(location.pathname, location.origin);
  for (const [key, value] of Object.entries(address))
    if (value) url.searchParams.set(key, value === true ? "1" : value);
  return url.href;
}

/** The host's access token. It is moved out of the address, so that a copied link does not give it away. */
export function takeToken(): string | undefined {
  const kept = new Stored<string>("sessionStorage", "token");
  const url = new URL(location.href);
  const given = new URLSearchParams(url.hash.slice(1)).get("token") ?? url.searchParams.get("token");
  if (given) {
    kept.value = given;
    url.hash = "";
    url.searchParams.delete("token");
    optional(() => history.replaceState(null, "", url));
  }
  return kept.value;
}

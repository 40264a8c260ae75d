import { strFromU8, strToU8 } from "fflate";
import { createMap, type GameMap } from "./game-map.ts";

/** A map as compact bytes, for clients and replays. */
export function packMap({ name, space }: GameMap): Uint8Array {
  return strToU8(JSON.stringify({ name, ...space }));
}

export function unpackMap(bytes: Uint8Array): GameMap {
  return createMap(JSON.parse(strFromU8(bytes)));
}

import { quoteSome } from "../../../shared/text/quote.ts";
import type { Ground } from "../ground.ts";
import { type Layer, type MissingFile, pathOf } from "../model.ts";

export const NOTHING_SOLID = "nothing is solid";
const LAYERS_NAMED = 10;

/** A tileset or a template that the map uses and that cannot be found. */
function missingFileIn(ground: Ground): MissingFile | undefined {
  const { map } = ground;
  let missing: MissingFile | undefined;
  for (const layer of map.layers) {
    for (const { missingTemplate, tile } of layer.kind === "objects" ? layer.objects : []) {
      missing ??= missingTemplate ?? tile?.tileset.missing;
    }
    if (layer.kind !== "tiles") continue;
    ground.forEachCell(layer, (_cell, gid) => {
      missing ??= map.tileOf(gid)?.tileset.missing;
    });
  }
  return missing;
}

function isEmpty(layer: Layer): boolean {
  if (layer.kind === "tiles") return layer.chunks.every(({ gids }) => gids.every((gid) => gid === 0));
  return layer.kind === "objects" && layer.objects.length === 0;
}

/**
 * A note on how to give a map walls. `idle` layers are meant to be solid, and fill no cell. It is an error that a map has
 * no walls where a missing file may hold them, unless the host has said what is solid.
 */
export function explainNoWalls(ground: Ground, idle: Layer[], isHostsChoice: boolean): string {
  const missing = isHostsChoice ? undefined : missingFileIn(ground);
  if (missing) {
    const remedy = "put it at that path, or use --solid-layer";
    throw missing.place.error(`${missing.problem}, and nothing else says what is solid: ${remedy}`);
  }
  const others = ground.map.layers.filter((layer) => layer.kind !== "image" && !idle.includes(layer));
  const names = [...new Set(others.flatMap(pathOf))];
  const choices = names.length > 0 ? ` (${quoteSome(names, LAYERS_NAMED, 30)})` : "";
  if (idle.length === 0) return `${NOTHING_SOLID}: call a layer "Collision", or name one with --solid-layer${choices}`;
  const state = idle.every(isEmpty) ? "is empty" : "has nothing that fills a cell of the map";
  const which = `${idle.length > 1 ? "each of the layers" : "the layer"} ${quoteSome(
    idle.map(({ name }) => name),
    LAYERS_NAMED,
    30,
  )}`;
  return `${NOTHING_SOLID}: ${which} ${state}; draw the walls there, or name another layer with --solid-layer${choices}`;
}

import { quoteSome } from "../../shared/text/quote.ts";
import type { Ground } from "./ground.ts";
import { LIKELY_SOLID_PROPERTIES, type MissingFile, type Properties, pathOf } from "./model.ts";

export const NOTHING_SOLID = "nothing is solid";
const LAYERS_NAMED = 10;

/** What the layers, objects and tiles that a map uses could have said. */
function cluesIn(ground: Ground): { missing?: MissingFile; property?: string } {
  const { map } = ground;
  const clues: ReturnType<typeof cluesIn> = {};
  const examine = (properties?: Properties, missing?: MissingFile): void => {
    clues.missing ??= missing;
    clues.property ??= properties && LIKELY_SOLID_PROPERTIES.find((name) => properties.get(name)?.flag());
  };
  for (const layer of map.layers) {
    examine(layer.properties);
    for (const { properties, missingTemplate, tile } of layer.kind === "objects" ? layer.objects : []) {
      examine(properties, missingTemplate ?? tile?.tileset.missing);
    }
    if (layer.kind !== "tiles") continue;
    ground.forEachCell(layer, (_cell, gid) => {
      const tile = map.tileOf(gid);
      examine(tile?.tileset.details.get(tile.id)?.properties, tile?.tileset.missing);
    });
  }
  return clues;
}

/** A note on how to give a map walls. It is an error that it has none, where a missing file may hold them. */
export function explainNoWalls(ground: Ground): string {
  const { missing, property } = cluesIn(ground);
  if (missing) {
    const remedy = "put it at that path, or use --solid-layer";
    throw missing.place.error(`${missing.problem}, and nothing else says what is solid: ${remedy}`);
  }
  const names = [...new Set(ground.map.layers.filter(({ kind }) => kind !== "image").flatMap(pathOf))];
  const choices = names.length > 0 ? ` (${quoteSome(names, LAYERS_NAMED, 30)})` : "";
  const remedy = property
    ? `if the property "${property}" marks walls, rename it "solid"; or name a layer`
    : 'call a layer "Collision", or name one';
  return `${NOTHING_SOLID}: ${remedy} with --solid-layer${choices}`;
}

import { Cell } from "../../shared/map/terrain.ts";
import { plural } from "../../shared/text/plural.ts";
import { quote } from "../../shared/text/quote.ts";
import type { Ground } from "./ground.ts";
import type { Labels, TileDetails } from "./model.ts";
import { propertyNamed } from "./properties.ts";

const statedSlow = ({ properties }: Labels | TileDetails): boolean | undefined =>
  propertyNamed(properties, "slow")?.field.flag();

/** Marks the slow cells among the open ones. */
export function markSlow(ground: Ground): void {
  const { map, cells } = ground;
  const slowTiles = new Map<TileDetails, boolean>();
  const isSlowTile = (gid: number): boolean => {
    const tile = map.tileOf(gid);
    const details = tile?.tileset.details.get(tile.id);
    if (!details) return false;
    if (!slowTiles.has(details)) slowTiles.set(details, statedSlow(details) === true);
    return slowTiles.get(details) as boolean;
  };
  for (const layer of map.layers) {
    if (layer.kind !== "tiles") continue;
    const verdicts = [...layer.groups, layer].map(
      (level) => statedSlow(level) ?? (/^slow\b/i.test(level.name) || undefined),
    );
    const whole = verdicts.findLast((verdict) => verdict !== undefined);
    let count = 0;
    ground.forEachCell(layer, (cell, gid) => {
      if (cells[cell] !== Cell.open || !(whole || isSlowTile(gid))) return;
      cells[cell] = Cell.slow;
      count++;
    });
    const reason = whole ? "which is marked slow" : 'whose tiles have the property "slow"';
    if (count > 0) ground.notes.push(`slow: ${plural(count, "cell")} from layer ${quote(layer.name)}, ${reason}`);
  }
}

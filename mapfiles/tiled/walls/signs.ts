import { isRecord } from "../../../shared/map/file/field.ts";
import type { PropertyValue } from "../../../shared/map/objects.ts";
import { quote } from "../../../shared/text/quote.ts";
import type { Labels, Layer, Properties, Tile, TiledObject } from "../model.ts";
import { textOf, truthOf } from "../properties.ts";
import { isSwitchedOff } from "../selection.ts";
import { denies, hintsAtCollision, namesOthers, namesTops, wallSenseOf } from "../words.ts";

/**
 * What a layer, a tile or an object says of itself. A "sure" wall is solid. A "likely" one is, unless the map shows its
 * walls in some other way. A "doubtful" one gets a warning. "open" says that it is no wall.
 */
export interface Sign {
  strength: "open" | "sure" | "likely" | "doubtful";
  /** Such as: the property "collides". */
  feature: string;
  /** For `--solid-from`. */
  selector: string;
  /** Whether it is one of the plain properties, set by the author. Only those overrule a collision layer or a shape. */
  isFirm?: boolean;
}

/** Other names can mean other things in some games. These cannot. */
const PLAIN_PROPERTY = /^\s*(?:solid|collides|ge_collide)\s*$/i;
/** These two are matched against a name's letters alone, so that "is_solid" and "isSolid" are one. */
const SOLID_PROPERTY =
  /^(?:is|has|can|ge)?(?:solid|colli(?:des?|sions?|de?able|der|ding)|block(?:s|ed|ing|er)|obstacle|wall|impassable|unwalkable)(?:tile|movement|players?)?$/;
const PASSABLE_PROPERTY = /^(?:is|can)?(?:walkable|passable|traversable|walk)$/;

const RANKS = ["sure", "open", "likely", "doubtful"];
const rankOf = ({ strength, isFirm }: Sign): number => 2 * RANKS.indexOf(strength) + (isFirm ? 0 : 1);

function strongest(...signs: (Sign | undefined)[]): Sign | undefined {
  let best: Sign | undefined;
  for (const sign of signs) if (sign && (!best || rankOf(sign) < rankOf(best))) best = sign;
  return best;
}

function signOfProperty(name: string, value: PropertyValue): Sign | undefined {
  const letters = name.toLowerCase().replace(/[\s_.-]/g, "");
  const [truth, text] = [truthOf(value), textOf(value)];
  const bare = { feature: `the property ${quote(name.toLowerCase())}`, selector: `property:${name}` };
  const valued = { feature: `${bare.feature} set to ${quote(text, 20)}`, selector: `${bare.selector}=${text}` };
  if (SOLID_PROPERTY.test(letters) && truth !== undefined) return { ...bare, strength: truth ? "sure" : "open" };
  if (PASSABLE_PROPERTY.test(letters)) {
    if (isSwitchedOff(text)) return { ...valued, strength: truth === false ? "sure" : "doubtful" };
    return truth ? { ...valued, strength: "open" } : undefined;
  }
  // A property may be of a class, such as Physics, with a member that says solid.
  if (
    isRecord(value) &&
    Object.entries(value).some(([key, member]) => signOfProperty(key, member)?.strength === "sure")
  ) {
    return { ...bare, strength: "sure" };
  }
  if (isSwitchedOff(text) || PLAIN_PROPERTY.test(name)) return undefined;
  if (SOLID_PROPERTY.test(letters) || hintsAtCollision(name)) return { ...bare, strength: "doubtful" };
  const sense = typeof value === "string" ? wallSenseOf(value) : undefined;
  return sense === "collision" || sense === "wall" ? { ...valued, strength: "doubtful" } : undefined;
}

function signOfName(
  what: "name" | "class",
  name: string,
  strengths: Record<string, Sign["strength"]>,
): Sign | undefined {
  const strength = strengths[wallSenseOf(name) ?? ""];
  return strength && { strength, feature: `the ${what} ${quote(name)}`, selector: `${what}:${name}` };
}

/** Reads the signs of one map. */
export class WallSigns {
  readonly #warn: (message: string) => void;
  /** Objects of one template or one class share their properties. */
  readonly #byProperties = new Map<Properties, Sign | undefined>();

  constructor(warn: (message: string) => void) {
    this.#warn = warn;
  }

  #ofProperties(properties: Properties): Sign | undefined {
    if (this.#byProperties.has(properties)) return this.#byProperties.get(properties);
    let best: Sign | undefined;
    for (const { name, value, isDefault } of properties.values()) {
      if (PLAIN_PROPERTY.test(name) && truthOf(value) === undefined) {
        const where = quote(textOf(value), 20);
        this.#warn(
          `the property ${quote(name.toLowerCase())} is ignored where it is ${where}: set it to true or false`,
        );
      }
      const sign = signOfProperty(name, value);
      // A class's members are false until an author sets them, which is not the same as saying no.
      if (!sign || (isDefault && sign.strength === "open")) continue;
      best = strongest(best, { ...sign, isFirm: PLAIN_PROPERTY.test(name) && !isDefault });
    }
    this.#byProperties.set(properties, best);
    return best;
  }

  #ofLevel(level: Labels, layer: Layer): Sign | undefined {
    const isGroup = level !== layer;
    const whose = isGroup ? "its group's" : "its";
    const selector = `layer:${level.name}`;
    const byProperty = this.#ofProperties(level.properties);
    const asClause = (sign: Sign): Sign => ({
      ...sign,
      feature: `${isGroup ? "its group" : "it"} has ${sign.feature}`,
    });
    if (byProperty && (byProperty.isFirm || byProperty.strength === "sure")) return asClause(byProperty);
    const stems = layer.kind === "objects" ? /colli|solid|obstacle/ : /colli|solid/;
    const stem = stems.exec(level.name.toLowerCase())?.[0];
    const sense = wallSenseOf(level.name);
    if (stem && denies(level.name, stem)) return { strength: "open", feature: "", selector };
    // A group such as "Collision and Triggers" holds more than walls.
    if (stem && (!isGroup || sense === "collision" || sense === "wall")) {
      return { strength: "sure", feature: `${whose} name contains "${stem}"`, selector };
    }
    const strengths = { collision: "sure", wall: "likely", "sort of wall": "likely", mention: "doubtful" } as const;
    const byName = signOfName("name", level.name, strengths);
    const isVague = (isGroup && sense === "sort of wall") || namesTops(level.name);
    if (byName?.strength === "likely" && isVague) byName.strength = "doubtful";
    const found = strongest(byName && { ...byName, selector }, signOfName("class", level.type, strengths), byProperty);
    return found && asClause(found);
  }

  /** Here `feature` is a clause, such as: its name contains "colli". An inner "open" beats what a group says. */
  ofLayer(layer: Layer): Sign | undefined {
    let best: Sign | undefined;
    for (const level of [...layer.groups, layer]) {
      const sign = this.#ofLevel(level, layer);
      if (sign?.strength === "open") best = sign;
      else if (sign) best = best?.strength === "open" && sign.strength !== "sure" ? best : strongest(sign, best);
    }
    return best;
  }

  ofTile({ tileset, id }: Tile): Sign | undefined {
    const details = tileset.details.get(id);
    const byClass = { collision: "sure", wall: "likely", "sort of wall": "doubtful" } as const;
    const byProperty = details && this.#ofProperties(details.properties);
    const own =
      byProperty?.strength === "open"
        ? byProperty
        : strongest(byProperty, details && signOfName("class", details.type, byClass));
    if (own) return own;
    const isWallSet =
      wallSenseOf(tileset.name) === "collision" || this.#ofProperties(tileset.properties)?.strength === "sure";
    if (!isWallSet) return undefined;
    return { strength: "doubtful", feature: `the tileset ${quote(tileset.name)}`, selector: `tileset:${tileset.name}` };
  }

  /** Whether a tile has collision shapes that its author has not switched off. */
  hasShapes({ tileset, id }: Tile): boolean {
    const details = tileset.details.get(id);
    if (!details?.shapes.length) return false;
    const sign = this.#ofProperties(details.properties);
    return !(sign?.strength === "open" && sign.isFirm);
  }

  ofObject(object: TiledObject, layer: Layer): Sign | undefined {
    const { name, type, tile, properties } = object;
    const byProperty = this.#ofProperties(properties);
    if (byProperty?.strength === "open") {
      // Putting a tile into a collision layer says more than the tile does of itself.
      const isTilesWord = tile && this.ofTile(tile)?.strength === "open";
      return isTilesWord ? { ...byProperty, isFirm: false } : byProperty;
    }
    // Coins and monsters collide too.
    if ([name, type, layer.name].some(namesOthers) && !wallSenseOf(name) && !wallSenseOf(type)) {
      return byProperty?.isFirm ? byProperty : undefined;
    }
    const strengths = { collision: "sure", wall: tile ? "likely" : "sure", "sort of wall": "doubtful" } as const;
    const byClass = signOfName("class", type, strengths);
    // A "wall" of the class "trigger" is something else.
    const byName = signOfName("name", name, type && !byClass ? { collision: "doubtful", wall: "doubtful" } : strengths);
    const own = strongest(byProperty, byClass, byName);
    if (own || !tile || !this.hasShapes(tile)) return own;
    const selector = type ? `class:${type}` : name ? `name:${name}` : `layer:${layer.name}`;
    return { strength: "doubtful", feature: "collision shapes", selector };
  }
}

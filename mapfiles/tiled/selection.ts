import { quote } from "../../shared/text/quote.ts";
import { suggest } from "../../shared/text/suggest.ts";
import { type Labels, type Layer, pathOf, type Tile, type TiledObject } from "./model.ts";
import { NO_PROPERTIES, textOf } from "./properties.ts";

const KINDS = ["layer", "class", "name", "property", "tileset"] as const;
type Kind = (typeof KINDS)[number];
/** A comma parts two selectors only before the start of one, so a name may hold commas. */
const SEPARATOR = /\s*[,;\n]\s*(?=\w+\s*:|only\s*(?:[,;\n]|$))/i;
const MAX_SELECTORS = 100;

interface Selector {
  kind: Kind;
  name: string;
  value?: string;
  /** False after "not:". */
  takes: boolean;
  /** The flag or property that it came from. */
  origin: string;
  text: string;
  isUsed: boolean;
}

/** What a selector can be about: a layer alone, or a tile or an object in it. */
export interface Subject {
  layer: Layer;
  tile?: Tile;
  object?: TiledObject;
}

export const folded = (text: string): string => text.normalize("NFKC").trim().toLowerCase();

/** Whether a property is there to say no. */
export const isSwitchedOff = (text: string): boolean => /^(?:false|0|no|none|off)$/i.test(text);

/** A selector as it can be pasted into a shell. */
export function asArgument(text: string): string {
  if (/^[\w:=.,/-]+$/.test(text)) return text;
  const quoted = quote(text, 200);
  const inside = quoted.slice(1, -1);
  return /[$`"\\!]/.test(inside) ? `'${inside.replaceAll("'", "'\\''")}'` : quoted;
}

function parseSelector(text: string, origin: string): Selector {
  const [, not, kind = "", rest = ""] = /^(not\s*:\s*)?(\w+)\s*:(.*)$/is.exec(text) ?? [];
  const known = KINDS.find((each) => each === kind.toLowerCase());
  if (!known || rest.trim() === "") {
    const advice = kind && !known ? suggest(kind, KINDS) : `write ${KINDS.map((each) => `${each}:NAME`).join(", ")}`;
    throw new Error(`${origin} cannot take ${quote(text)}: ${advice}`);
  }
  const [name, ...value] = known === "property" ? rest.split("=") : [rest];
  const stated = value.length > 0 ? folded(value.join("=")) : undefined;
  return { kind: known, name: folded(name), value: stated, takes: !not, origin, text, isUsed: false };
}

/** The object, or else the tile, as far as it has labels of its own. */
function ownLabels({ tile, object }: Subject): Labels | undefined {
  if (object || !tile) return object;
  const details = tile.tileset.details.get(tile.id);
  return { name: "", type: details?.type ?? "", properties: details?.properties ?? NO_PROPERTIES };
}

function namesOf(kind: Kind, subject: Subject, value?: string): string[] {
  const { layer, object, tile = object?.tile } = subject;
  if (kind === "layer") return [...pathOf(layer), pathOf(layer).join("/")];
  if (kind === "name") return object ? [object.name] : [];
  if (kind === "tileset") return tile ? [tile.tileset.name] : [];
  const holders = [...layer.groups, layer, ownLabels(subject) ?? layer];
  if (kind === "class") return holders.map(({ type }) => type);
  const hasValue = (text: string): boolean => (value === undefined ? !isSwitchedOff(text) : folded(text) === value);
  const properties = holders.flatMap((holder) => [...holder.properties.values()]);
  return properties.filter((property) => hasValue(textOf(property.value))).map(({ name }) => name);
}

/** What a host has named as solid, or as spawns: a list such as "layer:Trees,property:blocked,not:class:Bush". */
export class Selection {
  readonly #selectors: Selector[] = [];
  /** Names that the map has, to suggest in place of one that it has not. */
  readonly #seen = new Map(KINDS.map((kind) => [kind, new Set<string>()]));
  /** Whether the built-in rules are off. */
  isExclusive = false;

  /** "only" in a list drops the built-in rules, and the lists before it. */
  add(list: string, origin: string): void {
    const parts = list
      .replace(/[,;\s]+$/, "")
      .trim()
      .split(SEPARATOR, MAX_SELECTORS + 1);
    if (parts.length > MAX_SELECTORS) throw new Error(`${origin} names over ${MAX_SELECTORS} things: name fewer`);
    const named = parts.filter((part) => part !== "" && folded(part) !== "only");
    if (parts.some((part) => folded(part) === "only")) this.makeExclusive();
    this.#selectors.push(...named.map((part) => parseSelector(part, origin)));
  }

  makeExclusive(): void {
    this.#selectors.length = 0;
    this.isExclusive = true;
  }

  get takesAny(): boolean {
    return this.#selectors.some(({ takes }) => takes);
  }

  /** What the last selector that fits a subject says of it. */
  verdictOn(subject: Subject): { takes: boolean; reason: string } | undefined {
    let last: Selector | undefined;
    for (const selector of this.#selectors) {
      const names = namesOf(selector.kind, subject, selector.value);
      if (!selector.isUsed) for (const name of names) this.#seen.get(selector.kind)?.add(name);
      if (!names.some((name) => folded(name) === selector.name)) continue;
      selector.isUsed = true;
      last = selector;
    }
    return last && { takes: last.takes, reason: `because ${last.origin} names ${quote(last.text)}` };
  }

  /** A warning for each selector that has fitted nothing. It is no error, since one list may serve a folder of maps. */
  unused(): string[] {
    return this.#selectors
      .filter(({ isUsed }) => !isUsed)
      .map(({ kind, name, origin, text }) => {
        const seen = [...(this.#seen.get(kind) ?? [])].filter(Boolean);
        const advice = seen.length > 0 ? suggest(name, seen) : "remove it";
        return `${origin} names ${quote(text)}, which fits nothing in the map: ${advice}`;
      });
  }
}

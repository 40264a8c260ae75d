import { type Field, isRecord } from "../../shared/map/file/field.ts";
import type { PropertyValue } from "../../shared/map/objects.ts";
import { Allowance, LIMITS } from "../limits.ts";
import type { Properties, Property } from "./model.ts";

/** Classes within classes, and lists within lists. A class that holds itself stops here too. */
const MAX_DEPTH = 8;

export const NO_PROPERTIES: Properties = new Map();

/** The property of a name in any letter case. `name` is in lower case. */
export function propertyNamed(properties: Properties, name: string): Property | undefined {
  return [...properties.values()].findLast((property) => property.name.trim().toLowerCase() === name);
}

/** True or false for a value that plainly says so, whatever its type. */
export function truthOf(value: PropertyValue): boolean | undefined {
  const text = typeof value === "object" ? "" : `${value}`.trim();
  return /^(?:true|false|0|1)$/i.test(text) ? /^(?:true|1)$/i.test(text) : undefined;
}

/** A value as its author would type it, or "…" for a list or a class. */
export function textOf(value: PropertyValue): string {
  return typeof value === "object" ? "…" : `${value}`.trim();
}

interface Entry {
  name: string;
  value: Field;
  type?: unknown;
  className?: unknown;
}

/** Tiled 1.2 and later write a list. Earlier versions wrote an object, as later ones do for the members of a class. */
function entriesOf(field: Field): Entry[] {
  if (!Array.isArray(field.value)) return field.keys().map((name) => ({ name, value: field.get(name) }));
  return field.items().map((item) => ({
    name: item.get("name").text(""),
    value: item.get("value"),
    type: item.get("type").value,
    className: item.get("propertytype").value ?? item.get("propertyType").value,
  }));
}

/** Reads custom properties, with what they take over from classes, tiles and templates. */
export class PropertyReader {
  readonly #membersOf: (className: string) => Field | undefined;
  readonly #defaults = new Map<string, Properties>();
  readonly #count = new Allowance(
    LIMITS.properties,
    `the map has over ${LIMITS.properties} properties, counting those that are inherited: use fewer`,
  );

  /** `membersOf` gives the default properties of a class, if the project has it. */
  constructor(membersOf: (className: string) => Field | undefined) {
    this.#membersOf = membersOf;
  }

  /** Its own properties beat the `inherited` ones, of which later beat earlier, and those beat its class's. */
  read(field: Field, className = "", ...inherited: (Properties | undefined)[]): Properties {
    const sources = [this.#defaultsOf(className), ...inherited, this.#own(field, false)].filter(
      (source): source is Properties => Boolean(source?.size),
    );
    for (const { size } of sources) this.#count.spend(size);
    return sources.length > 1 ? new Map(sources.flatMap((source) => [...source])) : (sources[0] ?? NO_PROPERTIES);
  }

  #own(field: Field | undefined, isDefault: boolean): Properties | undefined {
    const entries = field?.present ? entriesOf(field) : [];
    if (entries.length === 0) return undefined;
    return new Map(
      entries.map((entry) => {
        const { name, value } = entry;
        return [name, { name, value: this.#value(entry, 0), field: value.labelled(name), isDefault }];
      }),
    );
  }

  #defaultsOf(className: string): Properties | undefined {
    if (className === "") return undefined;
    const defaults = this.#defaults.get(className) ?? this.#own(this.#membersOf(className), true) ?? NO_PROPERTIES;
    this.#defaults.set(className, defaults);
    return defaults;
  }

  /** Never an error: a property that means nothing here must not stop a map from loading. */
  #value({ value: field, type, className }: Entry, depth: number): PropertyValue {
    this.#count.spend(1);
    const { value = "" } = field;
    if (typeof value === "object" && depth >= MAX_DEPTH) return "";
    if (type === "class" || isRecord(value)) {
      const defaults = typeof className === "string" && depth < MAX_DEPTH ? this.#membersOf(className) : undefined;
      const members = [defaults, field].flatMap((source) => (source && hasEntries(source) ? entriesOf(source) : []));
      return Object.fromEntries(members.map((member) => [member.name, this.#value(member, depth + 1)]));
    }
    if (Array.isArray(value)) {
      const items = hasEntries(field) ? entriesOf(field) : field.items().map((item) => ({ name: "", value: item }));
      return items.map((item) => this.#value(item, depth + 1));
    }
    if (typeof value !== "string") return typeof value === "boolean" || Number.isFinite(value) ? (value as number) : "";
    if (type === "bool") return truthOf(value) ?? value;
    const isNumeric = (type === "int" || type === "float" || type === "object") && value.trim() !== "";
    return isNumeric && Number.isFinite(Number(value)) ? Number(value) : value;
  }
}

/** Whether `entriesOf` can read it. */
function hasEntries({ value }: Field): boolean {
  const isEntry = (item: unknown): boolean => isRecord(item) && typeof (item.name ?? "") === "string";
  return isRecord(value) || (Array.isArray(value) && value.every(isEntry));
}

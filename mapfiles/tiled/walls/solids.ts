import { Cell } from "../../../shared/map/terrain.ts";
import { plural } from "../../../shared/text/plural.ts";
import { quote } from "../../../shared/text/quote.ts";
import { suggest } from "../../../shared/text/suggest.ts";
import type { Ground } from "../ground.ts";
import { type Layer, pathOf } from "../model.ts";
import { asArgument, folded, type Selection } from "../selection.ts";
import type { SpawnRules } from "../spawns/rules.ts";
import { type Claim, WallClaims } from "./claims.ts";
import { explainNoWalls } from "./no-walls.ts";

const SELECTORS_NAMED = 5;

const labelOf = (layer: Layer): string => quote(pathOf(layer).join("/"));

/** Marks the cells of claims, and gives an account of each. */
class Walls {
  readonly #ground: Ground;
  /** The last pass that met each cell, so that each counts its own cells once. */
  readonly #metIn: Uint16Array;
  #passes = 0;
  /** The claims that have marked any cell. */
  readonly taken: Claim[] = [];

  constructor(ground: Ground) {
    this.#ground = ground;
    this.#metIn = new Uint16Array(ground.cells.length);
  }

  #visit(claim: Claim, visit: (cell: number) => void): { count: number; remark?: string } {
    const pass = ++this.#passes;
    let count = 0;
    const remark = claim.trace((cell) => {
      if (cell < 0 || this.#metIn[cell] === pass) return;
      this.#metIn[cell] = pass;
      visit(cell);
      count++;
    });
    return { count, remark };
  }

  take(claim: Claim): void {
    const { cells, notes } = this.#ground;
    const { count, remark } = this.#visit(claim, (cell) => {
      cells[cell] = Cell.solid;
    });
    if (count > 0) {
      this.taken.push(claim);
      notes.push(`solid: ${plural(count, "cell")} from layer ${labelOf(claim.layer)}, ${claim.reason}`);
    }
    if (remark) notes.push(remark);
  }

  /** How many cells a claim has, and how many of them are not solid as things stand. */
  survey(claim: Claim, visitOpen?: (cell: number) => void): { count: number; open: number } {
    let open = 0;
    const { count } = this.#visit(claim, (cell) => {
      if (this.#ground.cells[cell] === Cell.solid) return;
      open++;
      visitOpen?.(cell);
    });
    return { count, open };
  }

  passOver(claim: Claim): void {
    const ground = this.#ground;
    let first = Infinity;
    const { count, open } = this.survey(claim, (cell) => {
      first = Math.min(first, cell);
      ground.markPassedOver(cell);
    });
    if (open === 0) return;
    const share = open < count ? `${open} of ${plural(count, "cell")}` : plural(count, "cell");
    const place = `${open > 1 ? "such as" : "at"} ${ground.grid.columnOf(first)},${ground.grid.rowOf(first)}`;
    const selectors = asArgument([...claim.selectors].slice(0, SELECTORS_NAMED).join(","));
    ground.warn(
      `not solid, but may be meant as a wall: ${share} (${place}) from layer ${labelOf(claim.layer)}, ${claim.reason}; ` +
        `add --solid-from ${selectors}, or settle it in Tiled with the property "solid", true or false`,
    );
  }
}

/** The layers that have a name, or lie in a group that has it. An exact match beats one in another letter case. */
function layersNamed(layers: Layer[], name: string): Layer[] {
  const usable = layers.filter(({ kind }) => kind !== "image");
  const namesOf = (layer: Layer): string[] => [...pathOf(layer), pathOf(layer).join("/")];
  for (const fold of [(text: string) => text, folded]) {
    const found = usable.filter((layer) => namesOf(layer).some((other) => fold(other) === fold(name)));
    if (found.length > 0) return found;
  }
  const advice = usable.length > 0 ? suggest(name, [...new Set(usable.flatMap(pathOf))]) : "leave the flag out";
  throw new Error(`--solid-layer names ${quote(name)}, and the map has no such layer: ${advice}`);
}

/** A layer called "Walls" may be only a picture of them, and is when the map has told of their collision otherwise. */
function isOutranked(claim: Claim, walls: Walls): boolean {
  const marked = walls.taken.filter(({ strength }) => strength === "sure");
  if (marked.some(({ layer, isWholeLayer }) => isWholeLayer || (claim.isWholeLayer && layer === claim.layer)))
    return true;
  if (marked.length === 0) return false;
  const { count, open } = walls.survey(claim);
  return open < count / 2;
}

/** Marks the solid cells, by the rules in docs/tiled.md, and warns of what looks like a wall and is passed over. */
export function markSolids(ground: Ground, selection: Selection, spawns: SpawnRules, solidLayer?: string): void {
  const { layers } = ground.map;
  const walls = new Walls(ground);
  const finder = new WallClaims(ground, selection, (object, layer) => spawns.isAnybodys(object, layer));
  const named = solidLayer === undefined ? [] : layersNamed(layers, solidLayer);
  const signOf = (layer: Layer) =>
    named.includes(layer)
      ? ({ strength: "sure", feature: "--solid-layer names it", selector: "" } as const)
      : finder.signOf(layer);

  let claims = layers.flatMap((layer) => finder.in(layer, signOf(layer)));
  for (const claim of claims) if (claim.strength === "named" || claim.strength === "sure") walls.take(claim);
  const hasSureWalls = walls.taken.some(({ strength }) => strength === "sure");
  const likely = claims.filter((claim) => claim.strength === "likely" && !isOutranked(claim, walls));
  for (const claim of likely) walls.take(claim);

  if (!hasSureWalls && !selection.isExclusive) {
    const feature = 'its name starts with "wall" and nothing else says what is solid';
    const isUndecided = (layer: Layer): boolean => (signOf(layer)?.strength ?? "doubtful") === "doubtful";
    const lastResorts = layers.filter((layer) => /^\s*wall/i.test(layer.name) && isUndecided(layer));
    claims = claims.filter(({ layer }) => !lastResorts.includes(layer));
    for (const layer of lastResorts) {
      const whole = finder
        .in(layer, { strength: "likely", feature, selector: "" })
        .find(({ isWholeLayer }) => isWholeLayer);
      if (whole) walls.take(whole);
    }
  }

  for (const claim of claims) {
    if (claim.strength === "doubtful" || (claim.strength === "likely" && !likely.includes(claim)))
      walls.passOver(claim);
  }
  for (const warning of selection.unused()) ground.warn(warning);
  const idle = layers.filter(
    (layer) =>
      layer.kind !== "image" &&
      signOf(layer)?.strength === "sure" &&
      !walls.taken.some((claim) => claim.layer === layer),
  );
  if (walls.taken.length === 0) ground.notes.push(explainNoWalls(ground, idle, selection.isExclusive));
  else for (const layer of idle) ground.notes.push(`layer ${labelOf(layer)} is meant to be solid, but fills no cell`);
}

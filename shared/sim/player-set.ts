import { CircleIndex } from "../space/circle-index.ts";
import type { Space } from "../space/space.ts";
import type { Point } from "../space/vector.ts";
import type { Player } from "./player.ts";

const BUCKET_UNITS = 256;

const nearestFirst = (a: Player, b: Player): number => a.sortKey - b.sortKey || a.order - b.order;

/** A world's players: in order of joining, by id and by place. */
export class PlayerSet {
  readonly list: Player[] = [];
  readonly index: CircleIndex<Player>;
  readonly #space: Space;
  readonly #byId = new Map<string, Player>();
  readonly #nearby: Player[] = [];

  constructor(space: Space) {
    this.#space = space;
    this.index = new CircleIndex(space, BUCKET_UNITS, () => this.list);
  }

  get(id: string): Player | undefined {
    return this.#byId.get(id);
  }

  add(player: Player): void {
    this.list.push(player);
    this.#byId.set(player.id, player);
    this.oneMoved(player);
  }

  remove(player: Player): void {
    this.#byId.delete(player.id);
    this.list.splice(this.list.indexOf(player), 1);
    this.index.invalidate();
  }

  oneMoved(player: Player): void {
    if (this.#byId.get(player.id) === player) this.index.add(player);
  }

  livingNear(point: Point, radius: number): Player[] {
    const count = this.index.query(point.x, point.y, radius, this.#nearby);
    const found: Player[] = [];
    for (let at = 0; at < count; at++) if (this.#nearby[at].alive) found.push(this.#nearby[at]);
    if (found.length < 2) return found;
    for (const player of found) player.sortKey = this.#space.distance(point, player);
    return found.sort(nearestFirst);
  }
}

import { $changes, type ChangeTree, StateView } from "@colyseus/schema";
import type { PlayerEntry } from "../../shared/mirror/players.ts";
import type { MatchState } from "../../shared/protocol/state.ts";
import type { Sight } from "../interest/sight.ts";

/**
 * A client's `StateView`, answered from its sights. The stock one keeps a bit for every client on every record,
 * and builds several maps for each record that comes into view.
 */
export class SightView extends StateView {
  /** One for each layer. */
  readonly sights: readonly Sight[];
  /** The client's own player; null for a spectator. */
  readonly self: PlayerEntry | null;
  readonly #state: MatchState;
  #trees: Set<ChangeTree | undefined> | undefined;

  constructor(state: MatchState, sights: readonly Sight[], self: PlayerEntry | null) {
    super();
    this.#state = state;
    this.sights = sights;
    this.self = self;
  }

  /** Runs an encoder that asks about every record in the state, with the answers gathered once. */
  whileAsked<Result>(encode: () => Result): Result {
    this.#trees = this.#gather();
    try {
      return encode();
    } finally {
      this.#trees = undefined;
    }
  }

  override isVisible(tree: ChangeTree): boolean {
    return (this.#trees ?? this.#gather()).has(tree);
  }

  #gather(): Set<ChangeTree | undefined> {
    const records = this.sights.flatMap(({ layer, entries }) => [layer.synced, ...entries.map(({ record }) => record)]);
    const visible = [this.#state, this.#state.own, this.self?.record, this.self?.own?.record, ...records];
    return new Set(visible.map((part) => part?.[$changes]));
  }
}

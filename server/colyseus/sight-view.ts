import { $changes, type ChangeTree, StateView } from "@colyseus/schema";
import type { Entry, Layer } from "../../shared/mirror/layer.ts";
import type { PlayerEntry } from "../../shared/mirror/players.ts";
import type { MatchState } from "../../shared/protocol/state.ts";

/** The entries of one layer that a client is sent, and how that has changed in this patch. */
export interface Selection {
  readonly layer: Layer;
  readonly entries: readonly Entry[];
  readonly entered: readonly Entry[];
  readonly left: readonly Entry[];
  /** Whether `entered` or `left` holds anything. */
  readonly changed: boolean;
  /** Every client has this one. */
  readonly shared: boolean;
}

/**
 * A client's `StateView`, answered from its sights. The stock one keeps a bit for every client on every record,
 * and builds several maps for each record that comes into view.
 */
export class SightView<Sight extends Selection = Selection> extends StateView {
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
    const visible = [this.#state, this.#state.own, this.self?.record, this.self?.own, ...records];
    return new Set(visible.map((part) => part?.[$changes]));
  }
}

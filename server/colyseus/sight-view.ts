import { type ChangeTree, StateView } from "@colyseus/schema";
import type { Entry, Layer } from "../../shared/mirror/layer.ts";
import type { PlayerEntry } from "../../shared/mirror/players.ts";
import { ShortIds, treeOf } from "./reference-ids.ts";

/** The entries of one layer that a client is sent, and how that has changed in this patch. */
export interface Selection {
  readonly layer: Layer;
  readonly entries: readonly Entry[];
  /** Their slots, which spare a look at each entry that has not changed. */
  readonly slots: readonly number[];
  /** How many of `entries`, at its end, are sent whole in this patch. */
  readonly entered: number;
  readonly left: readonly Entry[];
  /** Whether any entered or left. */
  readonly changed: boolean;
  /** Every client has this one. */
  readonly shared: boolean;
  /** The players whose shot met, in this patch, something that this client must not learn the place of. */
  readonly secretStrikes?: ReadonlySet<Entry>;
}

/**
 * What one client sees, in the place where Colyseus keeps a client's `StateView`. The stock one keeps a bit for every
 * client on every record, and builds several maps for each record that comes into view.
 */
export class SightView extends StateView {
  /** One for each layer, the players' first. */
  readonly sights: readonly Selection[];
  /** The client's own player; null for a spectator. */
  readonly self: PlayerEntry | null;
  /** Where Schema notes the changes of its `own` record. */
  readonly ownTree: ChangeTree | null;
  /** Set it when the client asks for short motion. */
  shortMotion = false;
  /** In a mode that hides bodies, this client's own `state.radar`, and the one that it was last sent. */
  radar = "";
  sentRadar = "";
  /** The ids by which this client knows the players that came into its view. */
  shortIds = new ShortIds();

  constructor(sights: readonly Selection[], self: PlayerEntry | null) {
    super();
    this.sights = sights;
    this.self = self;
    this.ownTree = self?.own ? treeOf(self.own) : null;
  }
}

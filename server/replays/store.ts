import { Router } from "express";
import type { Logger } from "pino";
import type { MatchRecorder } from "../../shared/sim/match.ts";
import type { World } from "../../shared/sim/world.ts";

export class ReplayStore {
  constructor(_options: { dataDir: string; replayMegabytes: number }, _log: Logger) {}

  record(_world: World, _room: { roomId: string; private: boolean }): MatchRecorder | undefined {
    return undefined;
  }

  routes(): Router {
    return Router();
  }

  /** Resolves once every recording that has ended is on disk. */
  async flush(): Promise<void> {}
}

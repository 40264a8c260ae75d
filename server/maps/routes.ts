import { Router } from "express";
import type { GameMap } from "../../shared/map/game-map.ts";

export function mapRoutes(_maps: ReadonlyMap<string, GameMap>): Router {
  return Router();
}

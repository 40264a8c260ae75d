// All of `wrapworld/shared` but the built-in modes, which are written on this alone.

export { type Aggregator, aggregate, aggregateInPlace } from "./grid/aggregate.ts";
export { type DualAnchor, dualAnchor } from "./grid/anchor.ts";
export {
  areConnected,
  biggest,
  connectedSet,
  isConnected,
  type Link,
  type Regions,
  regions,
} from "./grid/connected.ts";
export { Grid, type GridOptions, type Values } from "./grid/grid.ts";
export { type Lattice, type LatticeKind, lattices } from "./grid/lattice.ts";
export type { Alignment, CellSize, Layout, Layout3D, Lift, Point3 } from "./grid/layout.ts";
export { connectedLines, connectedRays, type LineOptions, longestLine, longestRay } from "./grid/lines.ts";
export {
  cellsInRange,
  costsInRange,
  findPath,
  type Path,
  type PathOptions,
  type RangeOptions,
} from "./grid/paths.ts";
export type { GridPoint, HexPoint, RhombPoint, SplicedPoint, TriPoint } from "./grid/point.ts";
export { rotate120, rotate180, rotate240 } from "./grid/rotation.ts";
export type { MoveRules } from "./grid/search.ts";
export { Shape } from "./grid/shape.ts";
export { formatMap, parseMap } from "./map/file.ts";
export { createMap, type GameMap, type MapOptions } from "./map/game-map.ts";
export { type CaveOptions, generateMap } from "./map/generate.ts";
export type { MapObject } from "./map/objects.ts";
export { PLAYER_RADIUS, TOP_SPEED } from "./map/scale.ts";
export { Cell, type GridKind, type Terrain, type TerrainOptions, type TerrainPiece } from "./map/terrain.ts";
export type { EndlessGenerator } from "./sequence/endless-generator.ts";
export { Generators } from "./sequence/generators.ts";
export { Random } from "./sequence/random.ts";
export { Sequence } from "./sequence/sequence.ts";
export type { Bot } from "./sim/bot.ts";
export { TICK_RATE } from "./sim/constants.ts";
export type { CustomBody, CustomMove } from "./sim/custom-move.ts";
export { defineMode } from "./sim/define-mode.ts";
export type { Input } from "./sim/input.ts";
export { loadMovement } from "./sim/load-movement.ts";
export type { Mode } from "./sim/mode.ts";
export type { Phase } from "./sim/phase.ts";
export { areEnemies, type Player } from "./sim/player.ts";
export type { EffectLook, Movement, Rules, ThingLook, Weapon } from "./sim/rules.ts";
export type { Shown } from "./sim/shown.ts";
export { step } from "./sim/step.ts";
export type { Thing } from "./sim/thing.ts";
export { type StateToken, TimedStates } from "./sim/timed-states.ts";
export type { Touching } from "./sim/touching.ts";
export { World, type WorldOptions } from "./sim/world.ts";
export type { Edge } from "./space/axis.ts";
export { angleOf, directionOf } from "./space/exact.ts";
export { type Bounds, Space } from "./space/space.ts";
export { type Circle, clamp, type DebugRay, debugRay, limitLength, type Point, type Rect } from "./space/vector.ts";

export { type RefusalReason, refusalOf } from "../shared/protocol/refusals.ts";
export type {
  DrawnBody,
  DrawnPlayer,
  DrawnShot,
  DrawnThing,
  Frame,
  FrameEvent,
  ModeEvent,
  PlayerEvent,
} from "./net/frame.ts";
export { Interpolator, type SmoothPosition, type SyncedPosition } from "./net/interpolator.ts";
export type { ControlSource, Controls, PredictedBody, Scene } from "./net/scene.ts";
export { type ConnectOptions, connect, type Session, type SessionStatus } from "./net/session.ts";

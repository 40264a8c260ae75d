export { type RefusalReason, refusalOf } from "../shared/protocol/refusals.ts";
export type { DrawnPlayer, DrawnShot, DrawnThing, Frame, FrameEvent } from "./net/frame.ts";
export type { ControlSource, Controls, Scene } from "./net/scene.ts";
export { type ConnectOptions, connect, type Session, type SessionStatus } from "./net/session.ts";

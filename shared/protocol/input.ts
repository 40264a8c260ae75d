import { type SchemaType, schema, t } from "@colyseus/schema";

// docs/protocol.md describes both ways of sending it. Add fields only at the end.
export const InputMessage = schema(
  {
    moveX: t.float32().default(0),
    moveY: t.float32().default(0),
    aim: t.float32().default(0),
    fire: t.boolean().default(false),
    /** The tick, with its fraction, at which the sender was drawing the others when it fired. 0 asks for no rewind. */
    seenTick: t.number().default(0),
    /** Bit n is the nth of `rules.buttons`. */
    buttons: t.uint8().default(0),
    /** The stamp: the first tick that the input is for. With 0, it is for one tick, whichever comes in its turn. */
    tick: t.number().default(0),
  },
  "InputMessage",
);
export type InputMessage = SchemaType<typeof InputMessage>;

/** The fields of an input message, as plain data. */
export type SentInput = Pick<InputMessage, "moveX" | "moveY" | "aim" | "fire" | "seenTick" | "buttons" | "tick">;

/** A stamped input is used for this many ticks unless another follows, and then its player stops. */
export const HOLD_TICKS = 12;
/** A stamp may be this far ahead of the server. One further ahead comes from a wrong clock, and is used at once. */
export const MAX_EARLY_TICKS = 15;

/** The message by which a connection asks for short motion. From then on it must call `finishPatch` after each patch. */
export const SHORT_MOTION = "shortMotion";

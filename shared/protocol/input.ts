import { type SchemaType, schema, t } from "@colyseus/schema";

export const InputMessage = schema(
  {
    moveX: t.float32().default(0),
    moveY: t.float32().default(0),
    aim: t.float32().default(0),
    fire: t.boolean().default(false),
    /** The tick, with its fraction, at which the sender was drawing the others when it fired. 0 asks for no rewind. */
    seenTick: t.number().default(0),
  },
  "InputMessage",
);
export type InputMessage = SchemaType<typeof InputMessage>;

/** The fields of an input message, as plain data. */
export type SentInput = Pick<InputMessage, "moveX" | "moveY" | "aim" | "fire" | "seenTick">;

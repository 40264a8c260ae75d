import { InputMessage, type SentInput } from "../../shared/protocol/input.ts";

/**
 * The schema to give to `defineInput`. Colyseus buffers a clone of each input, so this makes a clone a plain copy,
 * which serves as well and needs no change tree for every message.
 */
export function plainlyClonedInput(): typeof InputMessage {
  InputMessage.prototype.clone = plainCopy;
  return InputMessage;
}

function plainCopy(this: InputMessage): InputMessage {
  const { moveX, moveY, aim, fire, seenTick } = this;
  return { moveX, moveY, aim, fire, seenTick } satisfies SentInput as InputMessage;
}

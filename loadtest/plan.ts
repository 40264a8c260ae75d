export const BEHAVIOURS = ["wander", "seams", "fight", "crowd", "churn", "spin", "human"] as const;
export type Behaviour = (typeof BEHAVIOURS)[number];

/** `stamped` is what the client library sends. `every-tick` is what a plain SDK client sends. */
export const INPUT_FORMS = ["stamped", "every-tick"] as const;
export type InputForm = (typeof INPUT_FORMS)[number];

/** What all the bots of a test share. */
export interface Setup {
  url: string;
  token?: string;
  mode?: string;
  map?: string;
  roomId?: string;
  seed: number;
  input: InputForm;
  /** How long a bot whose connection drops tries to take its seat up again. */
  reconnectSeconds: number;
  /** Added to each round trip, half each way. */
  delayMs: number;
  /** Each message is held up to this much longer. */
  jitterMs: number;
  /** Off, the sample draws as a client that knows nothing of seams would. */
  seams: boolean;
}

/** One bot. */
export interface Part {
  number: number;
  behaviour: Behaviour;
  /** It decodes and interpolates everything, as a player's page does. */
  sampled: boolean;
}

/** Deals out parts. The sample is spread evenly over the first `among` bots, and has its own share of each behaviour. */
export function* castParts(behaviours: readonly Behaviour[], sample: number, among: number): Generator<Part, never> {
  let inSample = 0;
  for (let number = 0; ; number++) {
    const sampled = inSample < sample && inSample * among <= number * sample;
    const turn = sampled ? inSample++ : number - inSample + sample;
    yield { number, behaviour: behaviours[turn % behaviours.length], sampled };
  }
}

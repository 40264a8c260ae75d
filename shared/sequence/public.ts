export type { EndlessGenerator } from "./endless-generator.ts";
export { Generators } from "./generators.ts";
export { Sequence } from "./sequence.ts";

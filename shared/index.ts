export { arena } from "./modes/arena/arena.ts";
export { roam } from "./modes/roam.ts";
export { territory } from "./modes/territory/territory.ts";
export * from "./toolkit.ts";

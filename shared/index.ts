export { arena } from "./modes/arena/arena.ts";
export { football } from "./modes/football/football.ts";
export { roam } from "./modes/roam.ts";
export { rocks } from "./modes/rocks/rocks.ts";
export { territory } from "./modes/territory/territory.ts";
export * from "./toolkit.ts";

export { arena } from "./arena/arena.ts";
export { roam } from "./roam.ts";
export { territory } from "./territory/territory.ts";

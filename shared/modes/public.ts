export { roam } from "./roam.ts";

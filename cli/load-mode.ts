export { loadMode } from "../server/modes/load.ts";

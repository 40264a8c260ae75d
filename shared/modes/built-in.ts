import type { Mode } from "../toolkit.ts";
import { arena } from "./arena/arena.ts";
import { football } from "./football/football.ts";
import { roam } from "./roam.ts";
import { rocks } from "./rocks/rocks.ts";
import { territory } from "./territory/territory.ts";

/** The first is the default. */
export const BUILT_IN_MODES: readonly Mode[] = [arena, territory, roam, rocks, football];

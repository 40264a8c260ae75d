export const TICK_RATE = 30;
export const TICK_MS = 1000 / TICK_RATE;
export const TICKS_PER_PATCH = 2;
/** The most that a host may let shots be rewound: a second. */
export const MAX_REWIND_TICKS = 30;
/** The limit in a world that is given none: 250 ms. */
export const DEFAULT_REWIND_TICKS = 7.5;
/** Units a tick: the fastest that the wire's velocity field can carry. */
export const VELOCITY_LIMIT = 127;
/** Of a player or a solid thing. */
export const MIN_RADIUS = 1;
export const MAX_RADIUS = 1024;
export const MIN_MASS = 1 / 256;
export const MAX_MASS = 1_000_000;
export const MAX_BUTTONS = 8;
export const MAX_TEAMS = 7;

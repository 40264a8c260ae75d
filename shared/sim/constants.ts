export const TICK_RATE = 30;
export const TICK_MS = 1000 / TICK_RATE;
export const TICKS_PER_PATCH = 2;
export const PLAYER_RADIUS = 16;
/** Units a tick: 240 a second. */
export const TOP_SPEED = 8;
/** The most that a mode may raise a player's speed to. It stays under half the smallest map. */
export const SPEED_LIMIT = 24;
/** 250 ms. */
export const MAX_REWIND_TICKS = 7.5;
export const MAX_TEAMS = 7;

export const TICK_RATE = 30;
export const TICK_MS = 1000 / TICK_RATE;
export const TICKS_PER_PATCH = 2;
/** 250 ms. */
export const MAX_REWIND_TICKS = 7.5;
export const MAX_TEAMS = 7;

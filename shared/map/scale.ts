// The size and speed of the body that maps are made for.

export const PLAYER_RADIUS = 16;
/** Units a tick: 240 a second. */
export const TOP_SPEED = 8;
/** The most that a mode may raise a player's speed to. It stays under half the smallest map. */
export const SPEED_LIMIT = 24;

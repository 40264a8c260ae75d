/** What the ground of a cell is. These numbers are stored in replays. */
export const Cell = Object.freeze({ open: 0, solid: 1, slow: 2, spawn: 3 } as const);

/** The share of its speed that a body keeps on a slow cell. */
export const SLOW_PACE = 0.5;

// The mode and the page both import this.

/** `sight` is how far a player sees, and `showsWithin` how near an enemy must be to see it. */
export const ROLES = {
  scout: { speed: 9, reloadTicks: 14, harmFromHit: 34, sight: 480, showsWithin: 480, summary: "Fast, and sees far" },
  guard: { speed: 6.5, reloadTicks: 10, harmFromHit: 20, sight: 360, showsWithin: 480, summary: "Slow, and tough" },
  sneak: { speed: 8, reloadTicks: 18, harmFromHit: 50, sight: 320, showsWithin: 150, summary: "Hard to spot" },
};

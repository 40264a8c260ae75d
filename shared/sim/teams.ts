/** By team number. The stock page's team colours carry these names. */
export const TEAM_NAMES: readonly string[] = ["", "Blue", "Orange", "Green", "Pink", "Yellow", "Red", "White"];

/** The team that a newcomer joins: the first of the smallest, or 0 where there are none. */
export function smallestTeam(players: readonly { team: number }[], teams = 0): number {
  if (teams === 0) return 0;
  const sizes: number[] = new Array(teams).fill(0);
  for (const { team } of players) if (team > 0) sizes[team - 1]++;
  return sizes.indexOf(Math.min(...sizes)) + 1;
}

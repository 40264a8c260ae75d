/**
 * Uses a browser feature that the game can do without. It may be missing, or throw because a frame's policy, a privacy
 * setting or an extension forbids it: the result is then undefined.
 */
export function optional<Result>(use: () => Result): Result | undefined {
  try {
    return use();
  } catch {
    return undefined;
  }
}

/** A body's own synced values. A key that is deleted or set to undefined goes. */
export type Shown = Record<string, string | number | boolean | undefined>;

export const SHOWN_LIMITS = { keys: 16, keyLength: 32, textLength: 64 } as const;

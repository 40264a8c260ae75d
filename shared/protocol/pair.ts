// Two signed whole numbers in one unsigned field, the first in the low half.

export function fitsPair(first: number, second: number, bitsEach: 8 | 16): boolean {
  return Math.max(Math.abs(first), Math.abs(second)) < 1 << (bitsEach - 1);
}

export function pairOf(first: number, second: number, bitsEach: 8 | 16): number {
  const mask = (1 << bitsEach) - 1;
  return ((first & mask) | ((second & mask) << bitsEach)) >>> 0;
}

// Shifting a half to the top of 32 bits and back gives it its sign.
export const firstOf = (pair: number, bitsEach: 8 | 16): number => (pair << (32 - bitsEach)) >> (32 - bitsEach);
export const secondOf = (pair: number, bitsEach: 8 | 16): number => firstOf(pair >>> bitsEach, bitsEach);

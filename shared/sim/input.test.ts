import fc from "fast-check";
import { expect, test } from "vitest";
import { canonicalInput } from "./input.ts";

const number = fc.oneof(fc.double(), fc.double({ min: -4, max: 4 }), fc.constantFrom(Math.PI, -Math.PI, 1, -1));
const raw = fc.record({ moveX: number, moveY: number, aim: number, fire: fc.boolean(), rewind: number });

test("any input becomes a finite one no longer than 1, which a trip through float32 leaves as it is", () => {
  fc.assert(
    fc.property(raw, (given) => {
      const input = canonicalInput(given);
      expect(Math.hypot(input.moveX, input.moveY)).toBeLessThanOrEqual(1);
      expect(Math.abs(input.aim)).toBeLessThanOrEqual(Math.PI);
      expect(input.rewind >= 0 && input.rewind <= 30).toBe(true);
      const sent = {
        ...input,
        moveX: Math.fround(input.moveX),
        moveY: Math.fround(input.moveY),
        aim: Math.fround(input.aim),
      };
      expect(canonicalInput(sent)).toEqual(input);
    }),
    { seed: 3, numRuns: 2000 },
  );
});

test("a long vector keeps its direction, and a short one its length", () => {
  expect(canonicalInput({ moveX: 30, moveY: -40 }).moveX).toBeCloseTo(0.6, 3);
  expect(canonicalInput({ moveX: 30, moveY: -40 }).moveY).toBeCloseTo(-0.8, 3);
  expect(canonicalInput({ moveX: 0.25, moveY: -0.5 })).toMatchObject({ moveX: 0.25, moveY: -0.5 });
});

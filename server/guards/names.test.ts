import fc from "fast-check";
import { expect, test } from "vitest";
import { cleanName } from "./names.ts";

test.for(["李小龍", "Zoë O'Neil", "مهدی‌زاده", "श्रीकृष्ण", "น้ำฝน", "👩‍👩‍👧 🇳🇿", "<img src=x>"])("%s is kept", (name) => {
  expect(cleanName(name)).toBe(name);
});

test.for([
  ["  Ada \t\n Lovelace\u2028", "Ada Lovelace"],
  ["a\0\u001b\u0085b\ud800\uffff", "ab"],
  ["\u202eevil", "evil"],
  ["", "Pilot"],
  ["\u3164\u200b", "Pilot"],
  [`x${"\u0336".repeat(20)}`, `x${"\u0336".repeat(5)}`],
  ["😀".repeat(30), "😀".repeat(24)],
  [`${"x".repeat(23)}🇳🇿`, "x".repeat(23)],
])("%j becomes %j", ([given, name]) => {
  expect(cleanName(given)).toBe(name);
});

test("any text gives a short, well-formed name without controls", () => {
  const unit = fc.oneof(fc.nat(0x300), fc.nat(0xffff)).map((code) => String.fromCharCode(code));
  for (const given of fc.sample(fc.string({ unit, maxLength: 60, size: "max" }), { seed: 3, numRuns: 2000 })) {
    expect(cleanName(given)).toMatch(/^[^\p{Cc}\p{Cs}\p{Zl}\p{Zp}]{1,24}$/u);
  }
});

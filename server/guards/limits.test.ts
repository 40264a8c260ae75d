import { afterEach, expect, test, vi } from "vitest";
import { resolveSettings } from "../settings.ts";
import { AddressLimits } from "./limits.ts";

afterEach(() => vi.useRealTimers());

const limitsWith = (settings = {}) => new AddressLimits(resolveSettings(settings));

async function allowed(limits, address) {
  let count = 0;
  while (
    await limits.spend("joins", address).then(
      () => count < 50_000,
      () => false,
    )
  )
    count++;
  return count;
}

test.for([
  ["192.0.2.1", undefined, "192.0.2.1"],
  ["::ffff:192.0.2.1", "198.51.100.1", "192.0.2.1"],
  ["::ffff:127.0.0.1", undefined, "loopback"],
  ["::1", undefined, "loopback"],
  ["2001:DB8::7:8:9", undefined, "2001:db8:0:0::/64"],
  ["2001:db8:0:1:2:3:4:5", undefined, "2001:db8:0:1::/64"],
  ["fe80::1%eth0", undefined, "fe80:0:0:0::/64"],
  ["10.0.0.1", "127.0.0.1, 192.0.2.1, 10.0.0.2", "192.0.2.1"],
  ["10.0.0.1", "192.0.2.1:4711", "192.0.2.1"],
  ["10.0.0.1", "[2001:db8::1]:4711", "2001:db8:0:0::/64"],
  ["10.0.0.1", "loopback", "10.0.0.1"],
])("with 10.0.0.0/8 trusted, %s forwarding %s counts as %s", ([remoteAddress, forwarded, key]) => {
  const request = { socket: { remoteAddress }, headers: { "x-forwarded-for": forwarded } };
  expect(limitsWith({ trustProxy: ["10.0.0.0/8"] }).addresses.of(request)).toBe(key);
});

test("the default lets this machine join 12,000 times a minute, and another 600 times in each minute", async () => {
  vi.useFakeTimers();
  const limits = limitsWith();
  expect([await allowed(limits, "loopback"), await allowed(limits, "192.0.2.1")]).toEqual([12_000, 600]);
  vi.advanceTimersByTime(60_000);
  expect(await allowed(limits, "192.0.2.1")).toBe(600);
});

test("a limit that the host sets holds for this machine too", async () => {
  expect(await allowed(limitsWith({ joinsPerMinute: 5 }), "loopback")).toBe(5);
});

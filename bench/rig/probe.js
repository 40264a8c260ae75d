// Loaded into a server under test. It answers each message with what the process has used, and its ticks since the last.
import { subscribe } from "node:diagnostics_channel";

let ticks = [];
subscribe("wrapworld:tick", (tick) => ticks.push(tick));

process.on("message", ({ collect }) => {
  if (collect) globalThis.gc();
  const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage();
  const { heapUsed, external } = process.memoryUsage();
  process.send({
    atMs: performance.now(),
    cpuMs: (userCPUTime + systemCPUTime) / 1000,
    peakMegabytes: (maxRSS * 1024) / 1e6,
    heapMegabytes: collect ? (heapUsed + external) / 1e6 : undefined,
    ticks,
  });
  ticks = [];
});

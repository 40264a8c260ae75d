// Loaded into a server under test. It answers each message with what the process has used, and its ticks since the last.
import { subscribe } from "node:diagnostics_channel";
import { WebSocketClient } from "@colyseus/ws-transport";

// When each of the latest writes to a socket began, and how long it took. The baselines pay for this too.
const REMEMBERED = 16_384;
const sendAtMs = new Float64Array(REMEMBERED);
const sendMs = new Float64Array(REMEMBERED);
let sends = 0;
const { raw } = WebSocketClient.prototype;
WebSocketClient.prototype.raw = function (data, options, done) {
  const at = sends++ % REMEMBERED;
  sendAtMs[at] = performance.now();
  raw.call(this, data, options, done);
  sendMs[at] = performance.now() - sendAtMs[at];
};

let ticks = [];
subscribe("wrapworld:tick", (tick) => {
  let sendingMs = 0;
  for (let at = sends - 1; at >= 0 && sendAtMs[at % REMEMBERED] >= tick.startMs; at--)
    sendingMs += sendMs[at % REMEMBERED];
  ticks.push({ ...tick, sendingMs });
});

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

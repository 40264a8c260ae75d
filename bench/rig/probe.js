// Loaded into a server under test. It answers each message with what the process has used, and its ticks since the last.
import { subscribe } from "node:diagnostics_channel";
import { Session } from "node:inspector/promises";
import { WebSocketClient } from "@colyseus/ws-transport";

// When each of the latest writes to a socket began, and how long it took.
const REMEMBERED = 16_384;
const sendAtMs = new Float64Array(REMEMBERED);
const sendMs = new Float64Array(REMEMBERED);
let sends = 0;

function timeWrites() {
  const { raw } = WebSocketClient.prototype;
  WebSocketClient.prototype.raw = function (data, options, done) {
    const at = sends++ % REMEMBERED;
    sendAtMs[at] = performance.now();
    raw.call(this, data, options, done);
    sendMs[at] = performance.now() - sendAtMs[at];
  };
}

let ticks = [];
subscribe("wrapworld:tick", (tick) => {
  let sendingMs = 0;
  for (let at = sends - 1; at >= 0 && sendAtMs[at % REMEMBERED] >= tick.startMs; at--)
    sendingMs += sendMs[at % REMEMBERED];
  ticks.push({ ...tick, sendingMs });
});

const inspector = new Session();

async function startProfile() {
  inspector.connect();
  await inspector.post("Profiler.enable");
  await inspector.post("Profiler.start");
}

process.on("message", async ({ order, collect }) => {
  if (order === "time writes") return timeWrites();
  if (order === "start profile") return startProfile();
  if (order === "stop profile") return process.send(await inspector.post("Profiler.stop"));
  if (collect) globalThis.gc();
  const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage();
  const { heapUsed, external } = process.memoryUsage();
  process.send({
    atMs: performance.now(),
    cpuMs: (userCPUTime + systemCPUTime) / 1000,
    systemMs: systemCPUTime / 1000,
    peakMegabytes: (maxRSS * 1024) / 1e6,
    heapMegabytes: collect ? (heapUsed + external) / 1e6 : undefined,
    ticks,
  });
  ticks = [];
});

import type { Figures } from "./figures.ts";

/** By the name of its flag: what each threshold limits, and its figure. */
export const THRESHOLDS = {
  maxFailed: { label: "failed joins", figure: (figures) => figures.failed },
  maxDropped: { label: "drops", figure: (figures) => figures.dropped },
  maxReconnected: { label: "reconnections", figure: (figures) => figures.reconnected },
  maxTeleports: { label: "teleports", figure: (figures) => figures.teleports },
  minTickRate: { label: "ticks a second", figure: (figures) => figures.ticksPerSecond },
  maxJoinMs: { label: "p99 of join time, in ms", figure: (figures) => figures.joinMs?.p99 },
  maxAckMs: { label: "p99 from input to acknowledgement, in ms", figure: (figures) => figures.ackMs?.p99 },
  maxGapMs: { label: "p99 of patch gaps, in ms", figure: (figures) => figures.patchGapMs?.p99 },
  maxAddedDelayMs: { label: "median of the added delay, in ms", figure: (figures) => figures.addedDelayMs?.p50 },
  maxBytes: { label: "bytes a second to each client", figure: (figures) => figures.bytesPerClientPerSecond },
} satisfies Record<string, { label: string; figure: (figures: Figures) => number | undefined }>;

export type ThresholdName = keyof typeof THRESHOLDS;
export type Thresholds = Partial<Record<ThresholdName, number>>;

export interface Breach {
  threshold: ThresholdName;
  limit: number;
  /** Null where there was nothing to measure, which passes no threshold. */
  value: number | null;
}

/** `inconclusive`: a threshold broke while the generator was overloaded, so the server is not to be blamed. */
export type Verdict = "passed" | "failed" | "inconclusive";

export function judge(figures: Figures, thresholds: Thresholds): { verdict: Verdict; breaches: Breach[] } {
  const breaches: Breach[] = [];
  for (const threshold of Object.keys(THRESHOLDS) as ThresholdName[]) {
    const limit = thresholds[threshold];
    if (limit === undefined) continue;
    const value = THRESHOLDS[threshold].figure(figures) ?? null;
    if (value === null || (threshold.startsWith("min") ? value < limit : value > limit))
      breaches.push({ threshold, limit, value });
  }
  return {
    verdict: breaches.length === 0 ? "passed" : figures.generatorSaturated ? "inconclusive" : "failed",
    breaches,
  };
}

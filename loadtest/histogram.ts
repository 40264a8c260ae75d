/** Counts by bucket. Plain data, so that it passes between processes and adds up; Node's own histograms do neither. */
export type Histogram = number[];

export interface Percentiles {
  p50: number;
  p95: number;
  p99: number;
  max: number;
}

const LEAST_MS = 0.1;
/** Each bucket is 2% wider than the last, so a percentile is within 1% of the truth. */
const LOG_GROWTH = Math.log(1.02);

export function record(histogram: Histogram, ms: number): void {
  const bucket = Math.round(Math.log(Math.max(1, ms / LEAST_MS)) / LOG_GROWTH);
  while (histogram.length <= bucket) histogram.push(0);
  histogram[bucket]++;
}

export function addHistogram(sum: Histogram, part: Histogram): void {
  part.forEach((count, bucket) => {
    sum[bucket] = (sum[bucket] ?? 0) + count;
  });
}

/** Null when nothing was recorded. */
export function percentiles(histogram: Histogram): Percentiles | null {
  const total = histogram.reduce((sum, count) => sum + count, 0);
  if (total === 0) return null;
  const at = (share: number): number => {
    let bucket = 0;
    for (let seen = histogram[0]; seen < share * total; seen += histogram[bucket]) bucket++;
    return Math.round(LEAST_MS * Math.exp(bucket * LOG_GROWTH) * 10) / 10;
  };
  return { p50: at(0.5), p95: at(0.95), p99: at(0.99), max: at(1) };
}

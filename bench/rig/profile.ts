import type { Profiler } from "node:inspector";

const ROWS = 25;

/** Prints where a profile's samples fell, by file and by function, in % of the time that it covers. */
export function printProfile({ nodes }: Profiler.Profile): void {
  const total = nodes.reduce((sum, { hitCount = 0 }) => sum + hitCount, 0);
  const byFile = new Map<string, number>();
  const byFunction = new Map<string, number>();
  for (const { callFrame, hitCount = 0 } of nodes) {
    const path = callFrame.url.replace(/^.*\/(?:dist|node_modules)\//, "");
    const file = path || callFrame.functionName;
    const name = `${callFrame.functionName} ${path}`;
    byFile.set(file, (byFile.get(file) ?? 0) + hitCount);
    byFunction.set(name, (byFunction.get(name) ?? 0) + hitCount);
  }
  for (const [title, hits] of Object.entries({ file: byFile, function: byFunction })) {
    console.log(`  % of the time, by ${title}`);
    for (const [name, count] of [...hits].sort((a, b) => b[1] - a[1]).slice(0, ROWS))
      console.log(`  ${((100 * count) / total).toFixed(1).padStart(6)}  ${name}`);
  }
}

export function percentile(samples: number[], percent: number): number {
  const sorted = samples.toSorted((a, b) => a - b);
  return sorted[Math.ceil((percent / 100) * sorted.length) - 1] ?? Number.NaN;
}

const RUNS = 7;

export async function medianOfRuns(measure: () => Promise<number> | number, runs = RUNS): Promise<number> {
  const samples: number[] = [];
  for (let run = 0; run < runs; run++) samples.push(await measure());
  return percentile(samples, 50);
}

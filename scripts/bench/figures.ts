/** One line of the report. */
export interface Figure {
  readonly what: string;
  readonly measured: string;
  /** Left out for a figure that is only shown. */
  readonly target?: { readonly text: string; readonly met: boolean };
}

/** What one piece of work takes. */
export interface Cost {
  readonly seconds: number;
  readonly peakBytes: number;
}

export function percentile(values: readonly number[], fraction: number): number {
  const sorted = values.toSorted((a, b) => a - b);
  return sorted[Math.min(sorted.length - 1, Math.floor(fraction * sorted.length))] ?? NaN;
}

export function median(values: readonly number[]): number {
  return percentile(values, 0.5);
}

export function medianCost(costs: readonly Cost[]): Cost {
  return {
    seconds: median(costs.map(({ seconds }) => seconds)),
    peakBytes: median(costs.map(({ peakBytes }) => peakBytes)),
  };
}

export async function millisecondsOf(work: () => Promise<unknown>): Promise<number> {
  const started = performance.now();
  await work();
  return performance.now() - started;
}

export function rounded(value: number): string {
  return value.toLocaleString('en', { maximumSignificantDigits: 3 });
}

export function megabytes(bytes: number): string {
  return `${rounded(bytes / 1e6)} MB`;
}

/** `ours` over `theirs`, against a bound such as `['≤', 1.25]`. */
export function ratio(
  what: string,
  [ours, theirs]: readonly [number, number],
  unit: string,
  bound?: readonly ['≤' | '<' | '≥', number],
): Figure {
  const value = ours / theirs;
  const measured = `${rounded(value)} × (${rounded(ours)} against ${rounded(theirs)} ${unit})`;
  if (!bound) return { what, measured };
  const [relation, limit] = bound;
  const met = { '≤': value <= limit, '<': value < limit, '≥': value >= limit }[relation];
  return { what, measured, target: { text: `${relation} ${limit} ×`, met } };
}

/** Memory is flat if its last quarter lies within a tenth of its second; the first is warm-up. */
export function flatness(what: string, samples: readonly number[]): Figure {
  const quarter = (index: number): number =>
    median(
      samples.slice(
        Math.floor((index * samples.length) / 4),
        Math.ceil(((index + 1) * samples.length) / 4),
      ),
    ) / 1e6;
  return ratio(`${what}: memory, last quarter against second`, [quarter(3), quarter(1)], 'MB', [
    '≤',
    1.1,
  ]);
}

export function printFigures(figures: readonly Figure[]): void {
  for (const { what, measured, target } of figures) {
    console.log(
      `| ${what} | ${measured} | ${target ? `${target.text}${target.met ? '' : ' MISSED'}` : ''} |`,
    );
    if (target?.met === false) process.exitCode = 1;
  }
}

export async function timed<Result>(work: () => Promise<Result>): Promise<{ seconds: number; result: Result }> {
  const began = performance.now();
  const result = await work();
  return { seconds: (performance.now() - began) / 1000, result };
}

export function percentile(values: readonly number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.floor(share * (values.length - 1))] ?? NaN;
}

export function geometricMean(values: readonly number[]): number {
  return values.reduce((product, value) => product * value, 1) ** (1 / values.length);
}

export const figure = (value: number, digits = 0): string =>
  value.toLocaleString('en', { minimumFractionDigits: digits, maximumFractionDigits: digits });

interface Target {
  readonly text: string;
  readonly isMet: boolean;
}

/** A missed target makes the run fail. */
export function report(what: string, measured: string, target?: Target): void {
  const verdict = target ? `  [${target.isMet ? 'met' : 'MISSED'}: ${target.text}]` : '';
  console.log(`  ${what.padEnd(44)}${measured}${verdict}`);
  if (target && !target.isMet) process.exitCode = 1;
}

export function expectCount(what: string, count: number | undefined, expected: number): void {
  report(what, figure(count ?? NaN), { text: figure(expected), isMet: count === expected });
}

export const median = (values: readonly number[]): number => percentile(values, 0.5);

/** The contestants take turns, so that a slow minute of the machine falls on all alike. Gives the median of each. */
export async function inTurns<Name extends string>(
  rounds: number,
  contestants: Record<Name, () => Promise<number>>,
): Promise<Record<Name, number>> {
  const runs = Object.entries<() => Promise<number>>(contestants).map(([name, run]) => ({
    name,
    run,
    figures: [] as number[],
  }));
  for (let round = 0; round < rounds; round++) for (const { run, figures } of runs) figures.push(await run());
  return Object.fromEntries(runs.map(({ name, figures }) => [name, median(figures)])) as Record<Name, number>;
}

export const secondsOf = async (work: () => Promise<unknown>): Promise<number> => (await timed(work)).seconds;

export const atLeast = (least: number, value: number): Target => ({ text: `at least ${least}`, isMet: value >= least });
export const atMost = (most: number, value: number): Target => ({ text: `at most ${most}`, isMet: value <= most });

/** Does the work `count` times, by so many clients that each wait for their last answer. */
export async function byClients(
  clients: number,
  count: number,
  work: (turn: number) => Promise<unknown>,
): Promise<void> {
  let next = 0;
  const client = async (): Promise<void> => {
    while (next < count) await work(next++);
  };
  await Promise.all(Array.from({ length: clients }, client));
}

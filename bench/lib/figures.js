/**
 * @param {number[]} values
 * @param {number} share 0.5 for the median
 */
export const quantile = (values, share) => values.toSorted((a, b) => a - b)[Math.ceil(values.length * share) - 1];

/** @param {number[]} values */
export const median = (values) => quantile(values, 0.5);

/**
 * Three significant digits.
 * @param {number} value
 */
export const shown = (value) => value.toLocaleString("en", { maximumSignificantDigits: 3 });

/**
 * How many milliseconds some work takes.
 * @param {() => Promise<unknown>} work
 */
export async function timed(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/**
 * The results of doing something several times, one after the other.
 * @template T
 * @param {number} count
 * @param {(index: number) => Promise<T>} work
 */
export async function inTurn(count, work) {
  const results = [];
  for (let index = 0; index < count; index++) results.push(await work(index));
  return results;
}

/**
 * The same, several at a time and in no order.
 * @template T
 * @param {number} count
 * @param {(index: number) => Promise<T>} work
 */
export async function inParallel(count, work, width = 4) {
  const lanes = Array.from({ length: width }, (_, lane) =>
    inTurn(Math.ceil((count - lane) / width), (index) => work(width * index + lane)),
  );
  return (await Promise.all(lanes)).flat();
}

/**
 * Each side's results of so many rounds. The sides take turns, so that a slow spell of the machine meets them all.
 * @template S, T
 * @param {number} count
 * @param {S[]} sides
 * @param {(side: S) => Promise<T>} work
 */
export async function alternately(count, sides, work) {
  const rounds = await inTurn(count, () => inTurn(sides.length, (at) => work(sides[at])));
  return sides.map((_, at) => rounds.map((round) => round[at]));
}

/** @param {string[][]} rows the first is the header */
export function table([header, ...rows]) {
  return [header, header.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}

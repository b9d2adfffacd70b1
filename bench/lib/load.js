// The load generator: wrk with one thread and 16 connections, against loopback alone.
import { execFile } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { alternately, median, shown } from "./figures.js";
import { checkout, scratchFolder } from "./servers.js";

const seconds = Number(process.env.BENCH_SECONDS ?? 10);
if (!Number.isInteger(seconds) || seconds < 1 || seconds > 120) throw new Error("BENCH_SECONDS must be 1 to 120.");
const requestFile = join(scratchFolder(), "requests");
const maxWarmUpRuns = 30;

/**
 * @typedef {object} Workload
 * @property {string} name
 * @property {string} origin
 * @property {() => Promise<Request[]>} requests
 * @property {string} pattern a Lua pattern that every right reply has
 * @property {(reply: any) => Promise<unknown>} check throws unless the last reply of a run is right in full
 * @property {(unspent: string[]) => void} [keep] is given the forms of the refresh tokens that a run has left
 */
/** @typedef {{path: string, authorization: string, form?: string}} Request */

/**
 * @param {Workload} workload
 * @param {"repeat" | "rotate" | "collect"} mode
 */
async function run(workload, mode = workload.keep ? "rotate" : "repeat") {
  const requests = await workload.requests();
  writeFileSync(
    requestFile,
    requests.map(({ path, authorization, form }) => `${path}\t${authorization}\t${form ?? ""}\n`).join(""),
  );
  const options = ["-t1", "-c16", `-d${seconds}s`, "--timeout=10s", "-s", join(checkout, "bench/lib/load.lua")];
  const script = [requestFile, workload.pattern, mode];
  const { stdout } = await promisify(execFile)("wrk", [...options, workload.origin, "--", ...script], {
    maxBuffer: 5e8,
  });
  const printed = (/** @type {string} */ word) =>
    stdout.split("\n").flatMap((line) => (line.startsWith(`${word} `) ? [line.slice(word.length + 1)] : []));
  const [right, wrong, micros, p99] = printed("result")[0].split(" ").map(Number);
  if (wrong > 0 || right === 0) throw new Error(`${workload.name}: ${wrong} wrong replies. ${printed("complaint")}`);
  await workload.check(JSON.parse(printed("sample")[0]));
  workload.keep?.(printed("unspent"));
  const rate = (right * 1e6) / micros;
  console.error(`${workload.name}: ${shown(rate)}/s, p99 ${shown(p99 / 1000)} ms`);
  return { rate, p99: p99 / 1000, accessTokens: printed("token") };
}

/**
 * The access tokens that one run is given.
 * @param {Workload} workload
 */
export const accessTokensOf = async (workload) => (await run(workload, "collect")).accessTokens;

/**
 * Runs it until four runs in a row are no more than 3% above the best before them.
 * @param {Workload} workload
 */
export async function warmUp(workload) {
  /** @type {number[]} */
  const rates = [];
  const isRising = () => Math.max(...rates.slice(-4)) > 1.03 * Math.max(0, ...rates.slice(0, -4));
  do rates.push((await run(workload)).rate);
  while (isRising() && rates.length < maxWarmUpRuns);
  if (isRising()) throw new Error(`${workload.name} is still getting faster after ${maxWarmUpRuns} runs.`);
}

/**
 * For each, the medians of three runs, after one that refills the caches.
 * @param {Workload[]} workloads
 */
export async function measure(workloads) {
  const results = await alternately(4, workloads, (workload) => run(workload));
  return results.map(([, ...runs]) => ({
    rate: median(runs.map(({ rate }) => rate)),
    p99: median(runs.map(({ p99 }) => p99)),
  }));
}

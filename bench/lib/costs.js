// What is measured without a load generator.
import { readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { call } from "./api.js";
import { inTurn, median, timed } from "./figures.js";
import { waitFor } from "./servers.js";

const creationWarmUpMillis = 30_000;

/**
 * Resident megabytes.
 * @param {import("./servers.js").Program[]} programs
 */
export const memoryOf = (programs) =>
  programs
    .flatMap((program) => program.pids())
    .map((pid) => Number(readFileSync(`/proc/${pid}/status`, "utf8").match(/VmRSS:\s*(\d+)/)?.[1]) / 1024)
    .reduce((sum, each) => sum + each);

/**
 * The seconds from launch to the first token.
 * @param {import("./servers.js").Program} server
 * @param {{provider: import("./workloads.js").Provider, client: import("./workloads.js").Client}} caller
 */
export async function restartTime(server, { provider, client }) {
  const form = { ...client, grant_type: "client_credentials" };
  const hasToken = () =>
    call(provider.token_endpoint, { form }).then(
      ({ body }) => body.access_token,
      () => false,
    );
  await server.stop();
  server.launch();
  const millis = await timed(() => waitFor("a token", hasToken));
  // Its compiler would take a core from whatever is timed next.
  await sleep(3000);
  return millis / 1000;
}

/**
 * The median milliseconds of creating so many Apps or realms, one at a time.
 * @param {(name: string) => Promise<unknown>} create
 */
export async function creationTime(create, count = 30) {
  const timeOne = () => timed(() => create(`tenant-${crypto.randomUUID()}`));
  for (let spent = 0; spent < creationWarmUpMillis; ) spent += await timeOne();
  return median(await inTurn(count, timeOne));
}

import { execFileSync } from "node:child_process";
import { cpus } from "node:os";
import { creationTime, memoryOf, restartTime } from "./lib/costs.js";
import { alternately, inTurn, median, shown, table } from "./lib/figures.js";
import { keycloakContender, keycloakVersion } from "./lib/keycloak.js";
import { latchkeyContender } from "./lib/latchkey.js";
import { measure, warmUp } from "./lib/load.js";
import { startPostgres } from "./lib/servers.js";
import { clientCredentials, firstIntrospection, metadataOf, userWorkloads } from "./lib/workloads.js";

/** @param {import("./lib/workloads.js").Contender} contender */
async function warmed(contender) {
  await contender.server.start();
  const { issuer, clients } = await contender.populate();
  const provider = await metadataOf(issuer);
  const callers = clients.map((client) => ({ provider, client }));
  const workloads = [
    clientCredentials(callers),
    firstIntrospection(provider, clients[0]),
    ...(await userWorkloads(provider, clients[0])),
  ];
  // All of them before any is measured: the code that they share goes on getting faster for minutes.
  for (const workload of workloads) await warmUp(workload);
  return { ...contender, workloads, caller: callers[0] };
}

const postgres = await startPostgres();
const keycloak = process.argv[2] === "latchkey" ? [] : [await warmed(await keycloakContender(postgres))];
const sides = [await warmed(await latchkeyContender(postgres)), ...keycloak];
await postgres.query("CHECKPOINT");

/** @type {string[][]} */
const rows = [];

/**
 * @param {string} name
 * @param {{text: string, merit: number}[]} figures of two, the one with more merit is better by their ratio
 */
function report(name, [ours, theirs]) {
  const comparison = theirs ? [theirs.text, (ours.merit / theirs.merit).toFixed(2)] : [];
  rows.push([name, ours.text, ...comparison]);
}

/**
 * @param {number[]} costs
 * @param {string} unit
 */
const ofCosts = (costs, unit) => costs.map((cost) => ({ text: `${shown(cost)} ${unit}`, merit: 1 / cost }));

for (const at of sides[0].workloads.keys()) {
  const workloads = sides.map((side) => side.workloads[at]);
  const results = await measure(workloads);
  const figures = results.map(({ rate, p99 }) => ({ text: `${shown(rate)}/s, p99 ${shown(p99)} ms`, merit: rate }));
  report(workloads[0].name, figures);
}
const memories = sides.map(({ server, helpers }) => memoryOf([server, ...helpers]));
report("Resident memory after load", ofCosts(memories, "MB"));
const restarts = await alternately(3, sides, ({ server, caller }) => restartTime(server, caller));
report("Restart to first token", ofCosts(restarts.map(median), "s"));
const creations = await inTurn(sides.length, async (at) => creationTime(await sides[at].creator()));
report("Creating an App or a realm", ofCosts(creations, "ms"));

const columns = keycloak.length ? [`Keycloak ${keycloakVersion}`, "Times better"] : [];
console.log(table([["Work", "Latchkey", ...columns], ...rows]));
console.log(`\n${cpus().length} cores (${cpus()[0].model}), PostgreSQL ${await postgres.query("SHOW server_version")}`);
const javas = sides.map(
  ({ server }) => `${execFileSync(`/proc/${server.pids()[0]}/exe`, ["--version"])}`.split("\n")[0],
);
console.log(javas.join(" against "));
process.exit(0);

import { execFileSync } from "node:child_process";
import { cpus } from "node:os";
import { basename } from "node:path";
import { shown, table } from "./lib/figures.js";
import { keycloakContender, keycloakVersion } from "./lib/keycloak.js";
import { latchkeyContender } from "./lib/latchkey.js";
import { measure, warmUp } from "./lib/load.js";
import { startPostgres } from "./lib/servers.js";
import {
  clientCredentials,
  creationTime,
  firstIntrospection,
  memoryOf,
  metadataOf,
  restartTime,
  userWorkloads,
} from "./lib/workloads.js";

/** @typedef {{name: string, text: string, merit: number}} Figure of two, the one with more merit is better by their ratio */

/**
 * @param {import("./lib/workloads.js").Contender} contender
 * @returns {Promise<Figure[]>}
 */
async function figuresOf({ server, helpers, populate, creator }) {
  await server.start();
  const { issuer, clients } = await populate();
  const provider = await metadataOf(issuer);
  const callers = clients.map((client) => ({ provider, client }));
  const figures = [];
  const workloads = [
    clientCredentials(callers),
    firstIntrospection(provider, clients[0]),
    ...(await userWorkloads(provider, clients[0])),
  ];
  // All of them first: the code that they share goes on getting faster for minutes.
  for (const workload of workloads) await warmUp(workload);
  for (const workload of workloads) {
    const { rate, p99 } = await measure(workload);
    figures.push({ name: workload.name, text: `${shown(rate)}/s, p99 ${shown(p99)} ms`, merit: rate });
  }
  /** @type {[string, number, string][]} */
  const costs = [
    ["Resident memory after load", memoryOf([server, ...helpers]), "MB"],
    ["Restart to first token", await restartTime(server, callers[0]), "s"],
    ["Creating an App or a realm", await creationTime(await creator()), "ms"],
  ];
  const java = execFileSync(`/proc/${server.pids()[0]}/exe`, ["--version"], { encoding: "utf8" }).split("\n")[0];
  console.log(`${basename(server.command[0])} ran on ${java}`);
  await Promise.all([server, ...helpers].map((program) => program.stop()));
  return [
    ...figures,
    ...costs.map(([name, cost, unit]) => ({ name, text: `${shown(cost)} ${unit}`, merit: 1 / cost })),
  ];
}

const targets = [10, 6, 6, 6, 2, 2, 2, 3, 30];
const postgres = await startPostgres();
const theirs = process.argv[2] === "latchkey" ? null : await figuresOf(await keycloakContender(postgres));
await postgres.query("CHECKPOINT");
const ours = await figuresOf(await latchkeyContender(postgres));

const rows = ours.map(({ name, text, merit }, at) =>
  theirs ? [name, text, theirs[at].text, (merit / theirs[at].merit).toFixed(1), `${targets[at]}`] : [name, text],
);
console.log(
  table([["Work", "Latchkey", ...(theirs ? [`Keycloak ${keycloakVersion}`, "Times better", "Target"] : [])], ...rows]),
);
console.log(`\n${cpus().length} cores (${cpus()[0].model}), PostgreSQL ${await postgres.query("SHOW server_version")}`);
process.exit(0);

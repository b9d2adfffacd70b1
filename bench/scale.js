import { must, password } from "./lib/api.js";
import { creationTime, memoryOf, restartTime } from "./lib/costs.js";
import { inParallel, inTurn, median, shown, table, timed } from "./lib/figures.js";
import { latchkeyContender } from "./lib/latchkey.js";
import { measure, warmUp } from "./lib/load.js";
import { importUsers, writeUsers } from "./lib/population.js";
import { startPostgres } from "./lib/servers.js";
import { clientCredentials } from "./lib/workloads.js";

const apps = Number(process.argv[2] ?? 100_000);
if (!Number.isInteger(apps / 100) || apps < 10_000 || apps > 1e6) throw new Error("Give 10,000 to a million Apps.");
const [users, active] = [10 * apps, 1000];

const postgres = await startPostgres();
const { server, helpers, newToken, creator } = await latchkeyContender(postgres);
await server.start();

/** @param {{issuer: string, client: import("./lib/workloads.js").Client}} app */
function callerOf({ issuer, client: { client_id, client_secret } }) {
  const provider = { issuer, token_endpoint: `${issuer}/oauth2/token`, jwks_uri: `${issuer}/.well-known/jwks.json` };
  return { provider, client: { client_id, client_secret } };
}
/** @typedef {ReturnType<typeof callerOf>} Caller */

/** @param {Caller} caller */
const timeToken = ({ provider, client }) =>
  timed(() => must(provider.token_endpoint, { form: { ...client, grant_type: "client_credentials" } }));

/**
 * Both states go through the same steps, from a restart on.
 * @param {Caller[]} busy
 * @param {Caller[]} idle
 */
async function figuresOf(busy, idle) {
  await postgres.query("VACUUM ANALYZE");
  await postgres.query("CHECKPOINT");
  const start = median(await inTurn(3, () => restartTime(server, busy[0])));
  await warmUp(clientCredentials(busy));
  const [{ rate }] = await measure([clientCredentials(busy)]);
  const memory = memoryOf([server, ...helpers]);
  const [cold, warm] = await inTurn(2, async () => median(await inTurn(idle.length, (at) => timeToken(idle[at]))));
  const json = { identifier: email, password };
  const signIns = await inTurn(200, () => timed(() => must(`${first.provider.issuer}/v1/sign-in`, { json })));
  return [rate, memory, start, await creationTime(await creator(), 200), median(signIns), cold, warm];
}

/** @param {number} count */
async function addApps(count) {
  const create = await creator();
  return inParallel(count, async (number) => callerOf(await create(`App ${number}`)));
}

const [first, ...few] = await addApps(31);
const managed = first.provider.issuer.replace("/apps/", "/v1/apps/");
const email = "ada@example.com";
await must(`${managed}/users`, { token: await newToken(), json: { email, email_verified: true, password } });
const empty = await figuresOf([first], few);

const hundredths = await inTurn(100, async (step) => {
  if (step % 10 === 0) console.error(`${shown((step * apps) / 100)} Apps`);
  return (await addApps(apps / 100)).slice(0, active / 100 + 1);
});
await importUsers(managed, await newToken(), await writeUsers(users));
const full = await figuresOf(
  hundredths.flatMap((some) => some.slice(1)),
  hundredths.map(([one]) => one),
);

const names = [
  "Client credentials grants a second",
  "Resident memory, MB",
  "Restart to first token, s",
  "Creating an App, ms",
  "A sign-in at the App that has the users, ms",
  "A cold App's first token, ms",
  "Its second, ms",
];
const rows = names.map((name, at) => [name, shown(empty[at]), shown(full[at]), (full[at] / empty[at]).toFixed(2)]);
console.log(
  table([
    [
      "",
      "Almost empty, one App active",
      `${shown(apps)} Apps, ${shown(active)} active, ${shown(users)} users`,
      "Ratio",
    ],
    ...rows,
  ]),
);
process.exit(0);

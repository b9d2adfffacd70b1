import { must, password } from "./lib/api.js";
import { creationTime, memoryOf, restartTime } from "./lib/costs.js";
import { alternately, inParallel, inTurn, median, shown, table, timed } from "./lib/figures.js";
import { latchkeyContender } from "./lib/latchkey.js";
import { measure, warmUp } from "./lib/load.js";
import { importUsers, writeUsers } from "./lib/population.js";
import { startPostgres } from "./lib/servers.js";
import { clientCredentials } from "./lib/workloads.js";

const apps = Number(process.argv[2] ?? 100_000);
if (!Number.isInteger(apps / 100) || apps < 10_000 || apps > 1e6) throw new Error("Give 10,000 to a million Apps.");
const [users, active, idle] = [10 * apps, 1000, 100];
const email = "ada@example.com";

/** @param {{issuer: string, client: import("./lib/workloads.js").Client}} app */
function callerOf({ issuer, client: { client_id, client_secret } }) {
  const provider = { issuer, token_endpoint: `${issuer}/oauth2/token`, jwks_uri: `${issuer}/.well-known/jwks.json` };
  return { provider, client: { client_id, client_secret } };
}

/** A server on a PostgreSQL of its own, with one App that has one user. */
async function newServer() {
  const postgres = await startPostgres();
  const contender = await latchkeyContender(postgres);
  await contender.server.start();
  /** @param {number} count */
  async function addApps(count) {
    const create = await contender.creator();
    return inParallel(count, async (number) => callerOf(await create(`App ${number}`)));
  }
  const [first] = await addApps(1);
  const managed = first.provider.issuer.replace("/apps/", "/v1/apps/");
  const json = { email, email_verified: true, password };
  await must(`${managed}/users`, { token: await contender.newToken(), json });
  return { ...contender, postgres, addApps, first, managed };
}

const full = await newServer();
const hundredths = await inTurn(idle, async (step) => {
  if (step % 10 === 0) console.error(`${shown((step * apps) / idle)} Apps`);
  return (await full.addApps(apps / idle)).slice(0, active / idle + 1);
});
await importUsers(full.managed, await full.newToken(), await writeUsers(users));
const empty = await newServer();
const sides = [
  { ...empty, busy: [empty.first], cold: await empty.addApps(idle) },
  { ...full, busy: hundredths.flatMap((some) => some.slice(1)), cold: hundredths.map(([one]) => one) },
];
for (const { postgres } of sides) {
  await postgres.query("VACUUM ANALYZE");
  await postgres.query("CHECKPOINT");
}

const restarts = await alternately(5, sides, ({ server, busy }) => restartTime(server, busy[0]));
const grants = sides.map(({ busy }) => clientCredentials(busy));
for (const workload of grants) await warmUp(workload);
const rates = (await measure(grants)).map(({ rate }) => rate);
const memories = sides.map(({ server, helpers }) => memoryOf([server, ...helpers]));
const [coldTokens, warmTokens] = await inTurn(2, () =>
  inTurn(sides.length, (side) =>
    inTurn(idle, (at) => {
      const { provider, client } = sides[side].cold[at];
      return timed(() => must(provider.token_endpoint, { form: { ...client, grant_type: "client_credentials" } }));
    }),
  ),
);
const signIns = await alternately(200, sides, ({ first }) =>
  timed(() => must(`${first.provider.issuer}/v1/sign-in`, { json: { identifier: email, password } })),
);
const creations = await inTurn(sides.length, async (at) => creationTime(await sides[at].creator(), 200));

/** @type {[string, number[]][]} */
const figures = [
  ["Client credentials grants a second", rates],
  ["Resident memory, MB", memories],
  ["Restart to first token, s", restarts.map(median)],
  ["Creating an App, ms", creations],
  ["A sign-in at the App that has the users, ms", signIns.map(median)],
  ["A cold App's first token, ms", coldTokens.map(median)],
  ["Its second, ms", warmTokens.map(median)],
];
const filled = `${shown(apps)} Apps, ${shown(active)} active, ${shown(users)} users`;
const rows = figures.map(([name, [small, large]]) => [name, shown(small), shown(large), (large / small).toFixed(2)]);
console.log(table([["", "Almost empty, one App active", filled, "Ratio"], ...rows]));
process.exit(0);

import { setTimeout as sleep } from "node:timers/promises";
import { must, password, signUpTenant } from "./lib/api.js";
import { inTurn, median, quantile, shown, table, timed } from "./lib/figures.js";
import { startMailbox } from "./lib/mailbox.js";
import { importUsers, person, writeUsers } from "./lib/population.js";
import { latchkey, sharedSettings, startPostgres, startRedis } from "./lib/servers.js";

const count = Number(process.argv[2] ?? 1_000_000);
if (!Number.isInteger(count / 10) || count < 1000 || count > 5e6) throw new Error("Give 1,000 to 5 million users.");

const [postgres, redis, mailbox] = await Promise.all([startPostgres(), startRedis(), startMailbox()]);
const settings = { ...sharedSettings(postgres, redis), SMTP_URL: mailbox.url, QUOTAS: "unlimited" };
const server = await (await latchkey(settings, "-Xmx256m")).start();
const newToken = await signUpTenant(server.url, mailbox);

/**
 * Imports into a new App, one of whose users keeps signing in. A sign-in that fails ends the run.
 * @param {number} rows
 */
async function measure(rows) {
  const [file, token] = [await writeUsers(rows), await newToken()];
  const { id } = await must(`${server.url}/v1/apps`, { token, json: { name: "Moving" } });
  const app = `${server.url}/v1/apps/${id}`;
  const identifier = "early@example.com";
  await must(`${app}/users`, { token, json: { email: identifier, email_verified: true, password } });
  let took = 0;
  timed(() => importUsers(app, token, file)).then((milliseconds) => (took = milliseconds));
  const signIns = [];
  while (!took) {
    signIns.push(await timed(() => must(`${server.url}/apps/${id}/v1/sign-in`, { json: { identifier, password } })));
    await sleep(500);
  }
  const figures = [rows, took / 1000, signIns.length, median(signIns), quantile(signIns, 1)];
  return { app, cells: figures.map(shown) };
}

await measure(count / 50);
const [tenth, all] = [await measure(count / 10), await measure(count)];
console.log(
  table([["Users", "Seconds", "Sign-ins meanwhile", "Their median, ms", "Slowest, ms"], tenth.cells, all.cells]),
);

const token = await newToken();
/** @type {[string, (someone: ReturnType<typeof person>) => string][]} */
const searches = [
  ["The first page", () => ""],
  ["A whole address", ({ email }) => email],
  ["A last name", ({ last }) => last],
  ["A full name, last name first", ({ first, last }) => `${last} ${first}`],
  ["Two letters", ({ first }) => first.slice(0, 2)],
  ["A common domain", () => "example.org"],
  ["An external id", ({ id }) => id],
  ["Nobody", ({ last }) => `${last}qqq`],
];
const lines = await inTurn(searches.length, async (kind) => {
  const [name, queryFor] = searches[kind];
  const search = (/** @type {number} */ run) =>
    must(`${all.app}/users?query=${encodeURIComponent(queryFor(person(1 + Math.floor((run * count) / 40))))}`, {
      token,
    });
  const times = await inTurn(40, (run) => timed(() => search(run)));
  return [name, shown(median(times)), shown(quantile(times, 0.95))];
});
console.log(`\n${table([[`Search among ${shown(count)}`, "Median, ms", "p95, ms"], ...lines])}`);
process.exit(0);

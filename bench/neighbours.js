import { setTimeout as sleep } from "node:timers/promises";
import { disturbances, seconds } from "./lib/disturbances.js";
import { inTurn, quantile, shown, table } from "./lib/figures.js";
import { startMailbox } from "./lib/mailbox.js";
import { quietUsers } from "./lib/quiet.js";
import { latchkey, sharedSettings, startPostgres, startRedis, waitFor } from "./lib/servers.js";
import { newTenant } from "./lib/tenants.js";

const maxSlowdown = 3;
const maxCodeSeconds = 2;

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(disturbances);
if (!names.every((name) => name in disturbances))
  throw new Error(`The names are ${Object.keys(disturbances).join(", ")}.`);

const [postgres, redis, mailbox] = await Promise.all([startPostgres(), startRedis(), startMailbox()]);
const loopback = "127.0.0.1/32";
const settings = {
  ...sharedSettings(postgres, redis),
  SMTP_URL: mailbox.url,
  TRUSTED_PROXIES: loopback,
  OUTBOUND_ALLOW: loopback,
};
const server = await (await latchkey(settings, process.env.JAVA_OPTS)).start();
const site = { server, postgres, mailbox };

/** @param {string} name */
async function prepared(name) {
  console.error(`Preparing ${name}`);
  const { text, lingers, prepare } = disturbances[name];
  const tenant = await newTenant(site);
  const play = await prepare(tenant, site);
  if (lingers) await tenant.operate("suspend");
  return { text, lingers, tenant, play };
}

const quiet = await quietUsers(await newTenant(site));
const alone = await inTurn(names.length, (at) => prepared(names[at]));
const together = await inTurn(names.length, (at) => prepared(names[at]));
await server.stop();
delete server.env.LATCHKEY_RATE_LIMIT_SCALE;
await redis.stop();
await Promise.all([redis.start(), postgres.query("VACUUM ANALYZE").then(() => postgres.query("CHECKPOINT"))]);
await server.start();
await quiet.warmUp();
// Until the server no longer takes the quiet tenant for a busy one.
await sleep(7000);
mailbox.millisPerMail = 500;

/**
 * @param {string} text
 * @param {typeof alone} players
 */
async function measure(text, players) {
  const lingering = players.filter(({ lingers }) => lingers);
  for (const { tenant } of players) await tenant.signInAgain();
  for (const { tenant } of lingering) await tenant.operate("resume");
  /** @type {string[]} */
  const faults = [];
  const plays = () =>
    players.map((player) => player.play().catch((fault) => faults.push(`${player.text}: ${fault.message}`)));
  const { millis, codesAskedAt, refusals } = await quiet.during(() => Promise.all([sleep(seconds * 1000), ...plays()]));
  await waitFor("the codes", () => [...codesAskedAt.keys()].every((email) => mailbox.arrivals.has(email)), 30).catch(
    () => {},
  );
  for (const { tenant } of lingering) await tenant.operate("suspend");
  const waits = [...codesAskedAt].map(
    ([email, askedAt]) => ((mailbox.arrivals.get(email) ?? Infinity) - askedAt) / 1000,
  );
  const p95s = Object.values(millis).map((times) => quantile(times, 0.95));
  const result = { text, p95s, slowestCode: Math.max(...waits), refusals, faults };
  console.error(cells(result).join(" | "), `(${millis.signIn.length} rounds)`);
  return result;
}

/** @param {{text: string, p95s: number[], slowestCode: number, refusals: string[]}} result */
const cells = ({ text, p95s, slowestCode, refusals }) => [text, ...[...p95s, slowestCode, refusals.length].map(shown)];

const before = await measure("Nothing, before", []);
const results = await inTurn(alone.length, (at) => measure(alone[at].text, [alone[at]]));
results.push(await measure("All at once", together));
const after = await measure("Nothing, after", []);

const kinds = ["Sign-in", "Refresh", "Asking for a code", "Imported user's sign-in"];
const header = ["What other tenants do", ...kinds, "Slowest code, s", "Refused"];
console.log(table([header, ...[before, ...results, after].map(cells)]));

const undisturbed = kinds.map((_, at) => Math.min(before.p95s[at], after.p95s[at]));
const misses = results.flatMap(({ text, p95s, slowestCode, refusals, faults }) =>
  [
    ...kinds.flatMap((kind, at) =>
      p95s[at] > maxSlowdown * undisturbed[at]
        ? [`${kind} takes ${shown(p95s[at] / undisturbed[at])} times as long`]
        : [],
    ),
    ...(slowestCode > maxCodeSeconds ? [`a code took ${shown(slowestCode)} s`] : []),
    ...new Set(refusals),
    ...faults,
  ].map((miss) => `${text}: ${miss}`),
);
console.log(`\n${misses.length ? misses.join("\n") : "Every target is met."}`);
process.exit(misses.length ? 1 : 0);

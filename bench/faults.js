// Keeps a ledger of what the server acknowledged while its parts fail, and then holds the server to it.
import { setTimeout as sleep } from "node:timers/promises";
import { call, must, password, signUpTenant } from "./lib/api.js";
import { startMailbox } from "./lib/mailbox.js";
import { latchkey, sharedSettings, startPostgres, startRedis, waitFor } from "./lib/servers.js";

const rounds = Number(process.argv[2] ?? 5);
if (!Number.isInteger(rounds) || rounds < 1 || rounds > 20) throw new Error("Give 1 to 20 rounds.");

/** @typedef {{access_token: string, refresh_token: string, busy?: boolean}} Session */
const ledger = {
  /** @type {{email: string, flow_token: string, entered?: boolean}[]} */ signUps: [],
  /** @type {string[]} */ users: [],
  /** @type {Set<Session>} */ live: new Set(),
  /** @type {(Session & {endedAt: number})[]} */ ended: [],
  /** @type {string[]} */ wrongs: [],
  refreshes: 0,
  retries: 0,
};

const [postgres, redis, mailbox] = await Promise.all([startPostgres(), startRedis(), startMailbox()]);
const settings = {
  ...sharedSettings(postgres, redis),
  QUOTAS: "unlimited",
  SMTP_URL: mailbox.url,
  PUBLIC_URL: "http://localhost",
  PASSWORD_HASH: "m=1024,t=1,p=1",
};
const nodes = await Promise.all([0, 1].map(async () => (await latchkey(settings, "-XX:TieredStopAtLevel=1")).start()));
const token = await (await signUpTenant(nodes[0].url, mailbox))();
const app = await must(`${nodes[1].url}/v1/apps`, { token, json: { name: "Faults", access_token_seconds: 86400 } });

/**
 * @template T
 * @param {T[]} items
 */
const anyOf = (items) => items[Math.floor(Math.random() * items.length)];

/**
 * Does what a client behind a load balancer does: asks any node, and asks again after a 503 or a broken connection.
 * @param {string} path
 * @param {Parameters<typeof call>[1]} request
 */
async function insist(path, request) {
  for (let tries = 1; tries < 240; tries++) {
    const reply = await call(`${anyOf(nodes).url}/apps/${app.id}/v1${path}`, request).catch(() => null);
    if (reply && reply.status !== 503) return { ...reply, repeated: tries > 1 };
    ledger.retries++;
    await sleep(250);
  }
  throw new Error(`${path} was unavailable for a minute`);
}

/**
 * @param {import("./lib/api.js").Reply} reply
 * @param {number} status
 * @param {string} otherwise
 */
function expect(reply, status, otherwise) {
  if (reply.status !== status) ledger.wrongs.push(`${otherwise}: ${reply.status} ${reply.body?.code}`);
  return reply.status === status;
}

async function signUp() {
  const email = `${crypto.randomUUID()}@example.com`;
  const reply = await insist("/sign-up", { json: { email, password } });
  // A repeated sign-up may be mailed two codes, of which one fits the flow token.
  if (expect(reply, 200, "sign-up refused")) ledger.signUps.push({ email, ...reply.body, entered: reply.repeated });
}

async function confirm() {
  const due = ledger.signUps.find(({ email, entered }) => !entered && mailbox.codes.has(email));
  if (!due) return;
  due.entered = true;
  const json = { flow_token: due.flow_token, code: mailbox.codes.get(due.email) };
  const reply = await insist("/verify-email", { json });
  // The first try may have spent the code and lost its reply.
  if (reply.repeated && reply.status === 401) return;
  if (expect(reply, 200, "acknowledged sign-up lost")) {
    ledger.users.push(due.email);
    ledger.live.add(reply.body);
  }
}

/** @param {string | undefined} identifier */
async function signIn(identifier) {
  const reply = identifier && (await insist("/sign-in", { json: { identifier, password } }));
  if (reply && expect(reply, 200, "acknowledged user lost")) ledger.live.add(reply.body);
}

/** @param {Session | undefined} session */
async function refresh(session) {
  if (!session) return;
  session.busy = true;
  const reply = await insist("/refresh", { json: { refresh_token: session.refresh_token } });
  if (expect(reply, 200, "signed out by mistake")) Object.assign(session, reply.body, { busy: false });
  ledger.refreshes++;
}

/** @param {Session | undefined} session */
async function signOut(session) {
  if (!session) return;
  ledger.live.delete(session);
  // Has both nodes cache the session first.
  await Promise.allSettled(nodes.map((node) => userInfo(node, session)));
  const reply = await insist("/sign-out", { json: { refresh_token: session.refresh_token } });
  if (expect(reply, 204, "sign-out refused")) ledger.ended.push({ ...session, endedAt: Date.now() });
}

/**
 * @param {{url: string}} node
 * @param {Session} session
 */
const userInfo = (node, session) => call(`${node.url}/apps/${app.id}/oauth2/userinfo`, { token: session.access_token });

/** Tries the session that has most recently passed the 5 seconds within which every node must know of its end. */
async function tryEnded() {
  const session = ledger.ended.findLast(({ endedAt }) => endedAt < Date.now() - 5000);
  const reply = session && (await userInfo(anyOf(nodes), session).catch(() => null));
  if (reply && reply.status !== 503) expect(reply, 401, "revoked session alive");
}

const idle = () => anyOf([...ledger.live].filter((session) => !session.busy));
let running = true;
/**
 * @param {() => Promise<void>} act
 * @param {number} pause
 */
async function repeat(act, pause) {
  while (running) await act().then(() => sleep(pause));
}
const load = Promise.all([
  repeat(signUp, 150),
  repeat(confirm, 30),
  repeat(() => signIn(anyOf(ledger.users)), 150),
  ...[0, 1, 2, 3].map(() => repeat(() => refresh(idle()), 30)),
  repeat(() => signOut(idle()), 300),
  repeat(tryEnded, 100),
]);

/** @type {[string, (round: number) => unknown, (round: number) => unknown][]} */
const faults = [
  ["kill -9 a node", (round) => nodes[round % 2].stop("SIGKILL"), (round) => nodes[round % 2].start()],
  ["crash PostgreSQL", postgres.crash, postgres.start],
  ["stop and empty Redis", () => redis.stop("SIGKILL"), () => redis.start()],
  ["stop SMTP", mailbox.stop, mailbox.start],
];
await waitFor("the load to begin", () => ledger.ended.length > 0);
for (let round = 0; round < rounds; round++) {
  for (const [name, breakIt, mendIt] of faults) {
    const before = ledger.refreshes;
    await breakIt(round);
    // Every other round outlasts the 10 seconds in which a refresh may be repeated.
    await sleep(round % 2 ? 12_000 : 3000);
    console.log(`round ${round + 1}: ${name}, ${ledger.refreshes - before} refreshes meanwhile`);
    await mendIt(round);
    await sleep(2000);
  }
}
running = false;
await load;

const unmailed = () => ledger.signUps.filter(({ email }) => !mailbox.codes.has(email));
await waitFor("the outbox", () => unmailed().length === 0, 90).catch(() => {});
ledger.wrongs.push(...unmailed().map(({ email }) => `mail lost: ${email}`));
for (const _ of ledger.signUps) await confirm();
for (const session of [...ledger.live]) await refresh(session);
for (const email of ledger.users) await signIn(email);
for (const session of ledger.ended) {
  expect(await insist("/refresh", { json: { refresh_token: session.refresh_token } }), 401, "revoked session alive");
  for (const node of nodes) expect(await userInfo(node, session), 401, "revoked session alive");
}
ledger.wrongs.push(...nodes.flatMap((node) => node.log().match(/^.*"level":"ERROR".*$/gm) ?? []));

const { signUps, users, ended, refreshes, retries, wrongs } = ledger;
console.log(`${signUps.length} sign-ups, ${users.length} users, ${refreshes} refreshes, ${ended.length} sign-outs`);
console.log(`${retries} calls repeated, ${wrongs.length} entries of the ledger broken`);
for (const wrong of wrongs.slice(0, 20)) console.log(wrong.slice(0, 500));
process.exit(wrongs.length === 0 ? 0 : 1);

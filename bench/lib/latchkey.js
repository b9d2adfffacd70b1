// Latchkey as ./latchkey runs it, with Keycloak's Argon2 cost, and with its rate limiter on but its limits raised.
import { must, password, signUpTenant } from "./api.js";
import { inParallel } from "./figures.js";
import { startMailbox } from "./mailbox.js";
import { latchkey, sharedSettings, startRedis } from "./servers.js";
import { clientCount, hashCost, usernames } from "./workloads.js";

/** @param {{url: string}} postgres */
export async function latchkeyContender(postgres) {
  const [redis, mailbox] = await Promise.all([startRedis(), startMailbox()]);
  const settings = { ...sharedSettings(postgres, redis), SMTP_URL: mailbox.url, PASSWORD_HASH: hashCost };
  const server = await latchkey({ ...settings, QUOTAS: "unlimited" }, process.env.JAVA_OPTS);
  /** @type {Promise<() => Promise<string>> | undefined} */
  let tenant;

  async function newToken() {
    tenant ??= signUpTenant(server.url, mailbox);
    return (await tenant)();
  }

  async function creator() {
    const token = await newToken();
    return (/** @type {string} */ name) =>
      must(`${server.url}/v1/apps`, { token, json: { name, access_token_seconds: 86_400 } });
  }

  async function populate() {
    const [app, token] = [await (await creator())("Bench"), await newToken()];
    const add = (/** @type {string} */ list, /** @type {object} */ json) =>
      must(`${server.url}/v1/apps/${app.id}/${list}`, { token, json });
    await inParallel(usernames.length, (number) => {
      const username = usernames[number];
      return add("users", {
        username,
        email: `${username}@example.com`,
        email_verified: true,
        given_name: "Ada",
        family_name: "Lee",
        password,
      });
    });
    const made = await inParallel(clientCount, () =>
      add("clients", { first_party: true, grant_types: ["client_credentials", "password", "refresh_token"] }),
    );
    return { issuer: app.issuer, clients: made.map(({ client_id, client_secret }) => ({ client_id, client_secret })) };
  }

  return { server, helpers: [redis], newToken, creator, populate };
}

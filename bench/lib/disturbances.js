// What one tenant or visitor can do. Each is played by an Account of its own, which is prepared while the limits are raised.
import { once } from "node:events";
import { createServer } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import { call, must, password } from "./api.js";
import { inParallel, inTurn } from "./figures.js";
import { writeUsers } from "./population.js";
import { freePort, waitFor } from "./servers.js";
import { visitor, withPbkdf2 } from "./tenants.js";

/** Each lasts this long at least. */
export const seconds = 20;

/**
 * @typedef {object} Disturbance
 * @property {string} text
 * @property {(tenant: import("./tenants.js").Tenant, site: import("./tenants.js").Site) => Promise<() => Promise<unknown>>} prepare
 *   returns what plays it, which throws if the tenant's own innocent users are hurt
 * @property {boolean} [lingers] whether it leaves work waiting, so that its Account must be suspended when it is not its turn
 */

/**
 * Begins a short burst every five seconds.
 * @param {(index: number) => Promise<unknown>} burst
 */
const repeatedly = (burst) =>
  inParallel(seconds / 5, (index) => sleep(index * 5000).then(() => burst(index)), seconds / 5);

/** @type {<T>(count: number, work: (index: number) => Promise<T>) => Promise<T[]>} */
const atOnce = (count, work) => inParallel(count, work, count);

/** @type {(app: {issuer: string}, identifier: string, from: number, secret?: string) => ReturnType<typeof call>} */
const signIn = (app, identifier, from, secret = password) =>
  call(`${app.issuer}/v1/sign-in`, { json: { identifier, password: secret }, headers: visitor(from) });

/** @type {Record<string, Disturbance>} */
export const disturbances = {
  provider: {
    text: "220 visits to a provider that hangs",
    async prepare(tenant) {
      const [app, port] = [await tenant.newApp(), await freePort()];
      await once(createServer(() => {}).listen(port, "127.0.0.1"), "listening");
      const json = { issuer: `http://127.0.0.1:${port}`, client_id: "a", client_secret: "b" };
      await app.must("/providers/corp", { method: "PUT", json });
      return () =>
        repeatedly(() => atOnce(220, (from) => call(`${app.issuer}/social/corp`, { headers: visitor(from) })));
    },
  },
  deletion: {
    text: "Deleting an App of 100,000 users while 20 sign in",
    async prepare(tenant, { postgres }) {
      const app = await tenant.newApp();
      await app.importUsers(await writeUsers(100_000));
      await inParallel(20, (number) => app.addUser(`user${number}@example.com`));
      return async () => {
        const signIns = atOnce(20, (number) => inTurn(5, () => signIn(app, `user${number}@example.com`, number)));
        await sleep(500);
        await Promise.all([app.must("", { method: "DELETE" }), signIns]);
        const isGone = async () => (await postgres.query(`SELECT 1 FROM apps WHERE id = '${app.id}'`)) === "";
        await waitFor("the App's rows to go", () => sleep(2000).then(isGone), 600);
      };
    },
  },
  invitations: {
    text: "200 invitations",
    lingers: true,
    async prepare(tenant) {
      const app = await tenant.newApp();
      return () =>
        inParallel(200, (number) => app.must("/invitations", { json: { email: `guest${number}@example.org` } }));
    },
  },
  spam: {
    text: "1,200 invitations to strangers from two Apps",
    lingers: true,
    async prepare(tenant) {
      const apps = [await tenant.newApp(), await tenant.newApp()];
      return async () => {
        const replies = await inParallel(1200, (number) =>
          apps[number % 2].call("/invitations", { json: { email: `stranger${number}@example.org` } }),
        );
        if (!replies.some(({ body }) => body.code === "quota_exceeded")) throw new Error("no quota stopped them");
      };
    },
  },
  hash: {
    text: "Ten wrong passwords for a hash of 2 million PBKDF2 rounds",
    async prepare(tenant) {
      const app = await tenant.newApp();
      const emails = ["first@example.com", "second@example.com"];
      // The default quota refuses this hash, but an Account that is older than quotas may have it.
      await tenant.operate("quota", "imported_hash_cost=unlimited");
      await app.importUsers(withPbkdf2(emails, 2_000_000, Buffer.alloc(32)));
      return () => inTurn(2, (at) => atOnce(10, (from) => signIn(app, emails[at], from, `guess ${from}`)));
    },
  },
  gzip: {
    text: "A dry run of a tiny gzip with 200,000 bad rows",
    async prepare(tenant) {
      const app = await tenant.newApp();
      const file = new Blob([gzipSync(`email\n${"x\n".repeat(200_000)}`)]);
      return () =>
        repeatedly(async () => {
          const { id } = await app.must("/imports?dry_run=true", { file });
          const hasEnded = async () => (await app.must(`/imports/${id}`)).status !== "running";
          await waitFor("the dry run", () => sleep(1000).then(hasEnded));
        });
    },
  },
  deliveries: {
    text: "100,000 deliveries waiting for a dead endpoint",
    lingers: true,
    async prepare(tenant) {
      const [app, port] = [await tenant.newApp(), await freePort()];
      const json = { url: `http://127.0.0.1:${port}/`, events: ["user.created"] };
      await inTurn(20, () => app.must("/webhooks", { json }));
      await inParallel(5000, (number) => app.must("/users", { json: { email: `user${number}@example.com` } }));
      return async () => {};
    },
  },
  ban: {
    text: "Banning a user who has 10,000 sessions",
    async prepare(tenant, { postgres }) {
      const app = await tenant.newApp();
      const { id } = await app.addUser("busy@example.com");
      await signIn(app, "busy@example.com", 0);
      // As in an Account that is older than the quota on sessions.
      await postgres.query(`
        INSERT INTO sessions SELECT copy.* FROM sessions s, generate_series(1, 9999) n,
          jsonb_populate_record(s, jsonb_build_object('id', s.id || n)) copy WHERE s.app_id = '${app.id}';
        INSERT INTO grants SELECT copy.* FROM grants g, generate_series(1, 9999) n,
          jsonb_populate_record(g, jsonb_build_object('id', g.id || n, 'session_id', g.session_id || n)) copy
          WHERE g.app_id = '${app.id}'`);
      return async () => {
        await app.must(`/users/${id}`, { method: "PATCH", json: { banned: true } });
        const areGone = async () =>
          (await postgres.query(`SELECT 1 FROM sessions WHERE user_id = '${id}' LIMIT 1`)) === "";
        await waitFor("the sessions' rows to go", () => sleep(2000).then(areGone), 600);
      };
    },
  },
  backend: {
    text: "120 wrong passwords through a tenant's backend",
    async prepare(tenant) {
      const app = await tenant.newApp();
      await app.addUser("real@example.com");
      const { client_id, client_secret } = await app.must("/clients", {
        json: { first_party: true, grant_types: ["password"] },
      });
      /** @type {(username: string, secret: string, from: string) => Parameters<typeof call>} */
      const grant = (username, secret, from) => [
        `${app.issuer}/oauth2/token`,
        {
          form: { grant_type: "password", client_id, client_secret, username, password: secret },
          headers: { ...visitor(0), "Latchkey-Visitor-IP": from },
        },
      ];
      return () =>
        repeatedly(async () => {
          await inParallel(120, (number) => call(...grant(`user${number}@example.com`, "a guess", "203.0.113.1")), 8);
          await must(...grant("real@example.com", password, "203.0.113.2"));
        });
    },
  },
  visits: {
    text: "120 plain GETs at one App",
    async prepare(tenant) {
      const app = await tenant.newApp();
      await app.must("/providers/github", { method: "PUT", json: { client_id: "a", client_secret: "b" } });
      // Its redirect is not followed.
      return () =>
        repeatedly(() => inParallel(120, () => call(`${app.issuer}/social/github`, { headers: visitor(0) })));
    },
  },
  codes: {
    text: "1,000 codes for unknown emails, from nine IPs",
    lingers: true,
    async prepare(tenant, { mailbox }) {
      const app = await tenant.newApp();
      const real = `real.${app.id}@example.com`.toLowerCase();
      await app.addUser(real);
      const url = `${app.issuer}/v1/sign-in/email-code`;
      return async () => {
        await inParallel(1000, (from) =>
          call(url, { json: { email: `nobody${from}@example.org` }, headers: visitor(from) }),
        );
        await must(url, { json: { email: real }, headers: { "X-Forwarded-For": "203.0.113.3" } });
        await waitFor("the code of the App's own user", () => mailbox.codes.has(real), 10);
      };
    },
  },
  runaway: {
    text: "A runaway credential's 3,100 calls",
    async prepare(tenant, { server }) {
      const { id, client_id, client_secret } = await tenant.must("/credentials", {
        json: { name: "Runaway", scopes: ["apps:read"] },
      });
      await tenant.newApp();
      return async () => {
        const form = { grant_type: "client_credentials", client_id, client_secret };
        const { access_token: token } = await must(`${server.url}/apps/platform/oauth2/token`, { form });
        await inParallel(3100, () => tenant.call("/apps", { token }));
        await tenant.must(`/credentials/${id}`, { method: "DELETE" });
      };
    },
  },
};

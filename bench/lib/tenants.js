// The tenants of one server, and its operator.
import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { call, must, password, signUpTenant } from "./api.js";
import { importUsers } from "./population.js";

/** All tenants' visitors come from these nine addresses, as if they sat behind the same gateways. */
export const visitor = (/** @type {number} */ number) => ({ "X-Forwarded-For": `198.51.100.${1 + (number % 9)}` });

/**
 * @typedef {object} Site
 * @property {Awaited<ReturnType<typeof import("./servers.js").latchkey>>} server
 * @property {Awaited<ReturnType<typeof import("./servers.js").startPostgres>>} postgres
 * @property {Awaited<ReturnType<typeof import("./mailbox.js").startMailbox>>} mailbox
 */
/** @typedef {Awaited<ReturnType<typeof newTenant>>} Tenant */
/** @typedef {Awaited<ReturnType<Tenant["newApp"]>>} App */

let tenants = 0;

/** @param {Site} site */
export async function newTenant({ server, mailbox }) {
  const newToken = await signUpTenant(server.url, mailbox, `owner${++tenants}@example.com`);
  let token = await newToken();
  const api = `${server.url}/v1`;
  const { id: account } = await must(`${api}/account`, { token });

  /** @param {string} base */
  const under = (base) => ({
    /** @type {typeof call} */
    call: (path, request) => call(base + path, { token, ...request }),
    /** @type {typeof must} */
    must: (path, request) => must(base + path, { token, ...request }),
  });

  async function newApp() {
    const { id, issuer } = await must(`${api}/apps`, { token, json: { name: "Neighbour" } });
    const manage = under(`${api}/apps/${id}`);
    return {
      ...manage,
      id,
      issuer,
      /** @param {string} email */
      addUser: (email) => manage.must("/users", { json: { email, email_verified: true, password } }),
      /** @param {{count: number, content: Blob}} file */
      importUsers: (file) => importUsers(`${api}/apps/${id}`, token, file),
    };
  }

  return {
    ...under(api),
    newApp,
    async signInAgain() {
      token = await newToken();
    },
    /**
     * @param {"suspend" | "resume" | "quota"} verb
     * @param {string[]} settings
     */
    operate: (verb, ...settings) =>
      promisify(execFile)(server.command[0], ["account", verb, account, ...settings], {
        cwd: server.folder,
        env: { ...process.env, ...server.env },
      }),
  };
}

/**
 * A file of verified users who all have one PBKDF2 hash.
 * @param {string[]} emails
 * @param {number} rounds
 * @param {Buffer} hash of the salt "saltsalt"
 */
export function withPbkdf2(emails, rounds, hash) {
  const rows = emails.map((email) => `${email},true,pbkdf2_sha256$${rounds}$saltsalt$${hash.toString("base64")}\n`);
  return { count: emails.length, content: new Blob(["email,email_verified,password_hash\n", ...rows]) };
}

// The work that is compared. It uses nothing but standard OAuth, so both servers get the same requests.
import { ok } from "node:assert";
import { createRemoteJWKSet, decodeJwt, jwtVerify } from "jose";
import { must, password } from "./api.js";
import { inParallel } from "./figures.js";
import { accessTokensOf } from "./load.js";

/** @typedef {{client_id: string, client_secret: string}} Client */
/** @typedef {{issuer: string, token_endpoint: string, jwks_uri: string}} Provider */
/** @typedef {Provider & {introspection_endpoint: string, userinfo_endpoint: string}} Metadata */
/** @typedef {import("./load.js").Workload} Workload */
/**
 * @typedef {object} Contender
 * @property {import("./servers.js").Program} server
 * @property {import("./servers.js").Program[]} helpers whose memory counts too
 * @property {() => Promise<{issuer: string, clients: Client[]}>} populate makes the clients and users below
 * @property {() => Promise<(name: string) => Promise<unknown>>} creator gives what creates an App or a realm
 */

/** Keycloak's default. */
export const hashCost = "m=7168,t=5,p=1";
export const clientCount = 100;
export const usernames = Array.from({ length: 1000 }, (_, number) => `user${number}`);
/** So many sessions each have a token in use. */
const tokenCount = 2000;

/** @param {Client} client */
const basic = ({ client_id, client_secret }) => `Basic ${btoa(`${client_id}:${client_secret}`)}`;
/** @param {string} url */
const pathOf = (url) => new URL(url).pathname;
const signedToken = '"access_token":"eyJ';

/** @param {string} issuer */
export const metadataOf = (issuer) =>
  /** @type {Promise<Metadata>} */ (must(`${issuer}/.well-known/openid-configuration`));

/**
 * @param {Provider} provider
 * @param {{access_token: string}} reply
 */
const verify = ({ issuer, jwks_uri }, reply) =>
  jwtVerify(reply.access_token, createRemoteJWKSet(new URL(jwks_uri)), { issuer, algorithms: ["ES256"] });

/**
 * @param {{provider: Provider, client: Client}[]} callers
 * @returns {Workload}
 */
export function clientCredentials(callers) {
  return {
    name: "Client credentials grant",
    origin: new URL(callers[0].provider.issuer).origin,
    requests: async () =>
      callers.map(({ provider, client }) => ({
        path: pathOf(provider.token_endpoint),
        authorization: basic(client),
        form: "grant_type=client_credentials",
      })),
    pattern: signedToken,
    check: (reply) =>
      verify(
        callers.find(({ provider }) => provider.issuer === decodeJwt(reply.access_token).iss)?.provider ??
          callers[0].provider,
        reply,
      ),
  };
}

/**
 * Introspection that no cache of signatures can help: each run gets as many new tokens as the server issues in its time.
 * @param {Metadata} provider
 * @param {Client} client
 * @returns {Workload}
 */
export function firstIntrospection(provider, client) {
  return {
    ...introspection(provider, client, () => accessTokensOf(clientCredentials([{ provider, client }]))),
    name: "Introspection of new tokens",
  };
}

/**
 * @param {Metadata} provider
 * @param {Client} client
 * @param {() => Promise<string[]>} tokens
 * @returns {Workload}
 */
function introspection(provider, client, tokens) {
  const [path, authorization] = [pathOf(provider.introspection_endpoint), basic(client)];
  return {
    name: "Introspection",
    origin: new URL(provider.issuer).origin,
    requests: async () => (await tokens()).map((token) => ({ path, authorization, form: `token=${token}` })),
    pattern: '"active":true',
    check: async (reply) => ok(reply.iss === provider.issuer && reply.client_id === client.client_id),
  };
}

/** Signs the users in, and gives the work that is done with their tokens and passwords.
 * @param {Metadata} provider
 * @param {Client} client
 * @returns {Promise<Workload[]>}
 */
export async function userWorkloads(provider, client) {
  const [origin, path, authorization] = [
    new URL(provider.issuer).origin,
    pathOf(provider.token_endpoint),
    basic(client),
  ];
  const grantOf = (/** @type {string} */ username) => ({
    grant_type: "password",
    username,
    password,
    scope: "openid profile email",
  });
  const signIn = (/** @type {number} */ number) =>
    must(provider.token_endpoint, { form: { ...client, ...grantOf(usernames[number % usernames.length]) } });
  const refreshOf = (/** @type {{refresh_token: string}} */ tokens) =>
    `grant_type=refresh_token&refresh_token=${tokens.refresh_token}`;
  const sessions = await inParallel(tokenCount, signIn);
  let refreshes = sessions.map(refreshOf);
  const granting = { origin, pattern: signedToken, check: (/** @type {any} */ reply) => verify(provider, reply) };
  return [
    introspection(provider, client, async () => sessions.map(({ access_token }) => access_token)),
    {
      name: "Userinfo",
      origin,
      requests: async () =>
        sessions.map(({ access_token }) => ({
          path: pathOf(provider.userinfo_endpoint),
          authorization: `Bearer ${access_token}`,
        })),
      pattern: '"email":"user',
      check: async (reply) => ok(reply.sub && reply.email === `${reply.preferred_username}@example.com`),
    },
    {
      ...granting,
      name: "Refresh",
      requests: async () => refreshes.map((form) => ({ path, authorization, form })),
      keep: (unspent) => (refreshes = unspent),
    },
    {
      ...granting,
      name: "Password sign-in",
      requests: async () =>
        usernames.map((name) => ({ path, authorization, form: `${new URLSearchParams(grantOf(name))}` })),
    },
  ];
}

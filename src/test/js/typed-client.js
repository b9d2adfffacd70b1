// Calls the server through types that were generated from its OpenAPI document. It is type-checked, and then run.
import createClient from "openapi-fetch";

/** @type {import("openapi-fetch").Client<import("../../../target/openapi.js").paths>} */
const api = createClient({ baseUrl: process.env.SERVER, headers: { Authorization: `Bearer ${process.env.TOKEN}` } });

/**
 * @template T
 * @param {{data?: T, error?: unknown}} reply
 */
function dataOf({ data, error }) {
  if (data === undefined) throw new Error(JSON.stringify(error));
  return data;
}

const app = dataOf(await api.POST("/v1/apps", { body: { name: "Typed" } }));
const params = { path: { app: app.id } };
const changed = dataOf(await api.PATCH("/v1/apps/{app}", { params, body: { sign_up: "closed", logo_url: null } }));
const login = { email: "ada@example.com", password: "a long and unusual phrase" };
await api.POST("/v1/apps/{app}/users", { params, body: { ...login, email_verified: true } });
const users = dataOf(await api.GET("/v1/apps/{app}/users", { params: { ...params, query: { limit: 5 } } }));
const step = dataOf(
  await api.POST("/apps/{app}/v1/sign-in", { params, body: { identifier: login.email, password: login.password } }),
);
// @ts-expect-error: the types know the choices of a setting
const { error } = await api.PATCH("/v1/apps/{app}", { params, body: { sign_up: "sometimes" } });

console.log("result", changed.sign_up, users.data[0].email.toUpperCase(), users.next_cursor, step.status, error?.code);

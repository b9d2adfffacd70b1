// Keycloak as it is run in production on one node, with its default Argon2 cost and ES256.
import { equal } from "node:assert";
import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { must, password } from "./api.js";
import { checkout, freePort, Program, scratchFolder, waitFor } from "./servers.js";
import { clientCount, hashCost, usernames } from "./workloads.js";

export const keycloakVersion = "26.7.3";
const day = 86_400;

function unpack() {
  const archive = join(checkout, `target/keycloak-quarkus-dist-${keycloakVersion}.tar.gz`);
  if (!existsSync(archive)) {
    const artifact = `-Dartifact=org.keycloak:keycloak-quarkus-dist:${keycloakVersion}:tar.gz`;
    execFileSync(
      join(checkout, "mvnw"),
      ["-B", "-q", "-Dquick", "dependency:copy", artifact, "-DoutputDirectory=target"],
      {
        cwd: checkout,
      },
    );
  }
  const home = scratchFolder();
  execFileSync("tar", ["xzf", archive, "--strip-components=1", "-C", home]);
  return join(home, "bin/kc.sh");
}

/** @param {import("./workloads.js").Client[]} clients */
function realmWith(clients) {
  return {
    realm: "bench",
    enabled: true,
    defaultSignatureAlgorithm: "ES256",
    accessTokenLifespan: day,
    ssoSessionIdleTimeout: day,
    ssoSessionMaxLifespan: day,
    clients: clients.map(({ client_id, client_secret }) => ({
      clientId: client_id,
      secret: client_secret,
      serviceAccountsEnabled: true,
      directAccessGrantsEnabled: true,
      // It lets a client introspect only tokens that name it.
      protocolMappers: [
        {
          name: "audience",
          protocol: "openid-connect",
          protocolMapper: "oidc-audience-mapper",
          config: { "included.client.audience": client_id, "access.token.claim": "true" },
        },
      ],
    })),
    users: usernames.map((username) => ({
      username,
      email: `${username}@example.com`,
      emailVerified: true,
      enabled: true,
      firstName: "Ada",
      lastName: "Lee",
      credentials: [{ type: "password", value: password }],
    })),
  };
}

/**
 * @param {{port: number, query: (sql: string) => Promise<string>}} postgres
 * @returns {Promise<import("./workloads.js").Contender>}
 */
export async function keycloakContender(postgres) {
  const [script, port] = [unpack(), await freePort()];
  const url = `http://127.0.0.1:${port}`;
  const env = {
    JAVA_HOME: process.env.KEYCLOAK_JAVA_HOME ?? process.env.JAVA_HOME ?? "",
    // Ours would replace its defaults.
    JAVA_OPTS: "",
    KC_DB_URL: `jdbc:postgresql://127.0.0.1:${postgres.port}/keycloak`,
    KC_DB_USERNAME: "latchkey",
    KC_DB_PASSWORD: "latchkey",
    KC_BOOTSTRAP_ADMIN_USERNAME: "admin",
    KC_BOOTSTRAP_ADMIN_PASSWORD: password,
  };
  await postgres.query("CREATE DATABASE keycloak");
  execFileSync(script, ["build", "--db=postgres"], { env: { ...process.env, ...env } });
  const listening = ["--http-enabled=true", "--http-host=127.0.0.1", `--http-port=${port}`, `--hostname=${url}`];
  const server = new Program([script, "start", "--optimized", "--cache=local", ...listening], "Listening on", env);
  const form = { grant_type: "password", client_id: "admin-cli", username: "admin", password };
  const newToken = async () =>
    (await must(`${url}/realms/master/protocol/openid-connect/token`, { form })).access_token;
  return {
    server,
    helpers: [],
    async populate() {
      await waitFor("the admin user", () => newToken().catch(() => false));
      await must(`${url}/admin/realms/master`, {
        token: await newToken(),
        method: "PUT",
        json: { accessTokenLifespan: 1800 },
      });
      const clients = Array.from({ length: clientCount }, (_, number) => ({
        client_id: `client${number}`,
        client_secret: crypto.randomUUID(),
      }));
      await must(`${url}/admin/realms`, { token: await newToken(), json: realmWith(clients) });
      const [user] = await must(`${url}/admin/realms/bench/users?max=1`, { token: await newToken() });
      const [hash] = await must(`${url}/admin/realms/bench/users/${user.id}/credentials`, { token: await newToken() });
      const { hashIterations, additionalParameters: more } = JSON.parse(hash.credentialData);
      equal(`${more.type} m=${more.memory},t=${hashIterations},p=${more.parallelism}`, `id ${hashCost}`);
      return { issuer: `${url}/realms/bench`, clients };
    },
    async creator() {
      const token = await newToken();
      return (realm) => must(`${url}/admin/realms`, { token, json: { realm, enabled: true } });
    },
  };
}

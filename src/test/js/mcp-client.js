// The official MCP client, told only the server's URL. The test plays the browser through standard input.
import { once } from "node:events";
import { UnauthorizedError } from "@modelcontextprotocol/sdk/client/auth.js";
import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StreamableHTTPClientTransport } from "@modelcontextprotocol/sdk/client/streamableHttp.js";

const kept = {};
const redirectUrl = "https://client.example/callback";
const authProvider = {
  redirectUrl,
  clientMetadata: {
    client_name: "Agent",
    redirect_uris: [redirectUrl],
    grant_types: ["authorization_code", "refresh_token"],
    response_types: ["code"],
    token_endpoint_auth_method: "none",
  },
  clientInformation: () => kept.client,
  saveClientInformation: (client) => Object.assign(kept, { client }),
  tokens: () => kept.tokens,
  saveTokens: (tokens) => Object.assign(kept, { tokens }),
  codeVerifier: () => kept.verifier,
  saveCodeVerifier: (verifier) => Object.assign(kept, { verifier }),
  redirectToAuthorization: (url) => console.log(`open ${url}`),
};
const connection = () => new StreamableHTTPClientTransport(new URL(process.env.SERVER), { authProvider });
const newClient = () => new Client({ name: "test", version: "1" });

const first = connection();
await newClient()
  .connect(first)
  .catch((error) => error instanceof UnauthorizedError || Promise.reject(error));
await first.finishAuth(`${await once(process.stdin, "data")}`.trim());

const client = newClient();
await client.connect(connection());
const whoami = async () => (await client.callTool({ name: "whoami" })).content[0].text;
console.log(`token ${kept.tokens.access_token}`);
console.log(`result ${await whoami()}`);
await once(process.stdin, "data");
console.log(`later ${await whoami()}`);
process.exit(0);

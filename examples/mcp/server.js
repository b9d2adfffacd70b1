// An MCP server that takes only those tokens of one App that were issued for it.
// Usage: npm ci && ISSUER=… node examples/mcp/server.js
import { createServer } from "node:http";
import { McpServer } from "@modelcontextprotocol/sdk/server/mcp.js";
import { StreamableHTTPServerTransport } from "@modelcontextprotocol/sdk/server/streamableHttp.js";
import { createRemoteJWKSet, jwtVerify } from "jose";

const { ISSUER: issuer, PORT: port = "3001" } = process.env;
if (!issuer) throw new Error("Set ISSUER to your App's issuer.");

const scope = "mcp:tools";
const resource = `http://localhost:${port}/mcp`;
const metadata = new URL("/.well-known/oauth-protected-resource/mcp", resource);
const keys = createRemoteJWKSet(new URL(`${issuer}/.well-known/jwks.json`));

/** @param {string | undefined} header */
async function claimsOf(header) {
  const token = header?.match(/^Bearer (.+)/i)?.[1] ?? "";
  const verified = await jwtVerify(token, keys, { issuer, audience: resource, typ: "at+jwt" }).catch(() => null);
  // This server checks no DPoP proofs, so it must not take a token that is bound to a key.
  return verified && !verified.payload.cnf ? verified.payload : null;
}

/** @param {import("jose").JWTPayload} caller */
function toolsFor(caller) {
  const server = new McpServer({ name: "example", version: "1.0.0" });
  server.registerTool("whoami", { description: "Says who is calling" }, () => ({
    content: [{ type: "text", text: `You are ${caller.sub}, through ${caller.client_id}.` }],
  }));
  return server;
}

createServer(async (request, response) => {
  // RFC 9728: this is how a client that knows only our URL finds the App.
  if (request.url === metadata.pathname) {
    const document = { resource, authorization_servers: [issuer], scopes_supported: [scope] };
    return response.setHeader("Content-Type", "application/json").end(JSON.stringify(document));
  }
  if (request.url !== "/mcp") return response.writeHead(404).end();
  const caller = await claimsOf(request.headers.authorization);
  if (!caller || !`${caller.scope}`.split(" ").includes(scope)) {
    const challenge = `Bearer ${caller ? 'error="insufficient_scope", ' : ""}resource_metadata="${metadata}", scope="${scope}"`;
    return response.writeHead(caller ? 403 : 401, { "WWW-Authenticate": challenge }).end();
  }
  const transport = new StreamableHTTPServerTransport({ sessionIdGenerator: undefined });
  response.on("close", () => transport.close());
  await toolsFor(caller).connect(transport);
  await transport.handleRequest(request, response);
}).listen(Number(port), "localhost", () =>
  console.log(`Add ${resource} with the scope ${scope} as a resource of your App.`),
);

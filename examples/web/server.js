// Serves index.html, and an API that accepts only the App's access tokens.
// Usage: npm ci && ISSUER=… CLIENT_ID=… node examples/web/server.js
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { createRemoteJWKSet, jwtVerify } from "jose";

const { ISSUER: issuer, CLIENT_ID: clientId, PORT: port = "3000" } = process.env;
if (!issuer || !clientId) throw new Error("Set ISSUER and CLIENT_ID to the values in the dashboard's snippet.");

const keys = createRemoteJWKSet(new URL(`${issuer}/.well-known/jwks.json`));
const page = readFileSync(new URL("index.html", import.meta.url), "utf8").replace(
  "ISSUER/latchkey.js?client_id=CLIENT_ID",
  `${issuer}/latchkey.js?client_id=${clientId}`,
);

createServer(async (request, response) => {
  if (request.url !== "/api/whoami") return response.setHeader("Content-Type", "text/html").end(page);
  try {
    const token = request.headers.authorization?.replace(/^Bearer /i, "") ?? "";
    // A machine's token has no sid.
    const { payload } = await jwtVerify(token, keys, {
      issuer,
      audience: issuer,
      typ: "at+jwt",
      requiredClaims: ["sid"],
    });
    const caller = { user: payload.sub, organization: payload.org_id, role: payload.org_role };
    response.setHeader("Content-Type", "application/json").end(JSON.stringify(caller, null, 2));
  } catch {
    response.writeHead(401, { "WWW-Authenticate": "Bearer" }).end("Sign in first.");
  }
}).listen(Number(port), "127.0.0.1", () => console.log(`Open http://localhost:${port}/`));

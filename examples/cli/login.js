// Signs a person in from a terminal with the device grant, and says who they are.
// Usage: npm ci && ISSUER=… CLIENT_ID=… node examples/cli/login.js
import * as oidc from "openid-client";

const { ISSUER: issuer, CLIENT_ID: clientId } = process.env;
if (!issuer || !clientId) throw new Error("Set ISSUER, and CLIENT_ID to a public client that has the device grant.");

// Plain HTTP is only for a server on this machine.
const execute = new URL(issuer).hostname === "localhost" ? [oidc.allowInsecureRequests] : [];
const config = await oidc.discovery(new URL(issuer), clientId, undefined, oidc.None(), { execute });

const device = await oidc.initiateDeviceAuthorization(config, { scope: "openid email offline_access" });
console.log(`Open ${device.verification_uri_complete}\nand check that it shows ${device.user_code}.`);

const tokens = await oidc.pollDeviceAuthorizationGrant(config, device);
const user = await oidc.fetchUserInfo(config, tokens.access_token, tokens.claims()?.sub ?? "");
// A real tool would now keep tokens.refresh_token in the system's keychain.
console.log(`Signed in as ${user.email}`);

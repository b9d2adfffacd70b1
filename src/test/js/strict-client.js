// openid-client with private_key_jwt, PAR and DPoP together. The test registers it and plays the browser.
import { once } from "node:events";
import { exportJWK, generateKeyPair } from "jose";
import * as oidc from "openid-client";

const answer = async () => `${await once(process.stdin, "data")}`.trim();
const { ISSUER: issuer, ALGORITHM: algorithm } = process.env;

const { publicKey, privateKey } = await generateKeyPair(algorithm);
console.log(`key ${JSON.stringify(await exportJWK(publicKey))}`);
const config = await oidc.discovery(new URL(issuer), await answer(), undefined, oidc.PrivateKeyJwt(privateKey), {
  execute: [oidc.allowInsecureRequests],
});
const options = { DPoP: oidc.getDPoPHandle(config, await oidc.randomDPoPKeyPair(algorithm)) };

const pkceCodeVerifier = oidc.randomPKCECodeVerifier();
const request = {
  redirect_uri: "https://client.example/callback",
  scope: "openid email account",
  code_challenge: await oidc.calculatePKCECodeChallenge(pkceCodeVerifier),
  code_challenge_method: "S256",
};
console.log(`open ${await oidc.buildAuthorizationUrlWithPAR(config, request, options)}`);
const first = await oidc.authorizationCodeGrant(
  config,
  new URL(await answer()),
  { pkceCodeVerifier },
  undefined,
  options,
);
const tokens = await oidc.refreshTokenGrant(config, first.refresh_token, undefined, options);
const user = await oidc.fetchUserInfo(config, tokens.access_token, tokens.claims().sub, options);
const me = await oidc.fetchProtectedResource(
  config,
  tokens.access_token,
  new URL(`${issuer}/v1/me`),
  "GET",
  null,
  undefined,
  options,
);
const machine = await oidc.clientCredentialsGrant(config, {}, options);
const { token_type, cnf } = await oidc.tokenIntrospection(config, machine.access_token);
console.log(`token ${tokens.access_token}`);
console.log(`result ${tokens.token_type} ${user.email} ${me.status} ${token_type} ${Object.keys(cnf)}`);
process.exit(0);

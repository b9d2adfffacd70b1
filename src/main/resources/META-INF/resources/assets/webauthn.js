// WebAuthn from JSON to JSON, for the hosted pages and for tenants' own forms.
//
// It converts by itself, because Safari before 18.4 lacks the parse…FromJSON helpers. It reads a credential's fields and
// calls none of its methods, because password managers return imitations whose toJSON() and getters throw.

const LAST_RP_ID = "latchkey.passkey.rp_id";

/** @typedef {{id: string, rawId: string, type: string, response: Record<string, string>}} CredentialJson */

/**
 * @param {PublicKeyCredentialCreationOptionsJSON} options
 * @param {{signal?: AbortSignal}} [request]
 * @returns {Promise<CredentialJson>}
 */
export async function createPasskey(options, request = {}) {
  const publicKey = /** @type {PublicKeyCredentialCreationOptions} */ ({
    ...options,
    challenge: decode(options.challenge),
    user: { ...options.user, id: decode(options.user.id) },
    excludeCredentials: descriptors(options.excludeCredentials),
  });
  const credential = await navigator.credentials.create({ ...request, publicKey });
  return toJson(credential, ["clientDataJSON", "attestationObject"]);
}

/**
 * Tries each RP ID of the options in turn. A browser does not tell whether it has no such passkey or was cancelled.
 *
 * @param {PublicKeyCredentialRequestOptionsJSON & {rpId: string, otherRpIds?: string[]}} options
 * @param {{mediation?: CredentialMediationRequirement, signal?: AbortSignal}} [request]
 * @returns {Promise<CredentialJson>}
 */
export async function getPasskey({ otherRpIds = [], ...options }, request = {}) {
  const last = withStorage((storage) => storage.getItem(LAST_RP_ID));
  const rpIds = [options.rpId, ...otherRpIds].sort((one, other) => Number(other === last) - Number(one === last));
  let failure;
  for (const rpId of rpIds) {
    const publicKey = /** @type {PublicKeyCredentialRequestOptions} */ ({
      ...options,
      rpId,
      challenge: decode(options.challenge),
      allowCredentials: descriptors(options.allowCredentials),
    });
    try {
      const credential = await navigator.credentials.get({ ...request, publicKey });
      const json = toJson(credential, ["clientDataJSON", "authenticatorData", "signature", "userHandle"]);
      if (otherRpIds.length > 0) withStorage((storage) => storage.setItem(LAST_RP_ID, rpId));
      return json;
    } catch (error) {
      if (request.signal?.aborted) throw error;
      failure = error;
    }
  }
  throw failure;
}

/**
 * @param {Credential | null} credential
 * @param {string[]} names the fields of its response that the server reads
 * @returns {CredentialJson}
 */
function toJson(credential, names) {
  if (!credential) throw new DOMException("No passkey was chosen.", "NotAllowedError");
  const { response, rawId } = /** @type {Credential & {rawId?: Binary, response: Record<string, Binary>}} */ (
    credential
  );
  const id = encode(rawId ?? credential.id);
  const fields = names.filter((name) => response[name]).map((name) => [name, encode(response[name])]);
  return { id, rawId: id, type: "public-key", response: Object.fromEntries(fields) };
}

/** @typedef {ArrayBuffer | ArrayBufferView | number[] | Record<number, number> | string} Binary */

/**
 * An extension's buffers come from another realm, where instanceof fails. Those that passed through its messages have
 * become arrays, objects with numbers as keys, or base64.
 *
 * @param {Binary} binary
 */
function encode(binary) {
  const base64 = typeof binary === "string" ? binary : btoa(String.fromCharCode(...bytesOf(binary)));
  return base64.replace(/\+/g, "-").replace(/\//g, "_").replace(/=+$/, "");
}

/** @param {Exclude<Binary, string>} binary */
function bytesOf(binary) {
  if (ArrayBuffer.isView(binary)) return new Uint8Array(binary.buffer, binary.byteOffset, binary.byteLength);
  return "byteLength" in binary ? new Uint8Array(binary) : Uint8Array.from(Object.values(binary));
}

/** @param {string} base64url */
function decode(base64url) {
  const text = atob(base64url.replace(/-/g, "+").replace(/_/g, "/"));
  return Uint8Array.from(text, (character) => character.charCodeAt(0)).buffer;
}

/** @param {PublicKeyCredentialDescriptorJSON[]} [listed] */
function descriptors(listed = []) {
  return listed.map((descriptor) => ({ ...descriptor, id: decode(descriptor.id) }));
}

/**
 * A browser that blocks storage throws, which only costs the shortcut.
 *
 * @template T
 * @param {(storage: Storage) => T} use
 */
function withStorage(use) {
  try {
    return use(localStorage);
  } catch {
    return null;
  }
}

export const password = "velvet otter climbs 47";

/** @typedef {{status: number, body: any}} Reply */

/**
 * @param {string} url
 * @param {{json?: unknown, form?: Record<string, string>, file?: Blob, token?: string, method?: string, headers?: Record<string, string>}} request
 * @returns {Promise<Reply>}
 */
export async function call(url, { json, form, file, token, method, headers } = {}) {
  const body = file ?? (form ? new URLSearchParams(form) : JSON.stringify(json));
  const response = await fetch(url, {
    method: method ?? (body ? "POST" : "GET"),
    headers: {
      ...(json ? { "Content-Type": "application/json" } : {}),
      ...(token ? { Authorization: `Bearer ${token}` } : {}),
      ...headers,
    },
    body,
    redirect: "manual",
    signal: AbortSignal.timeout(120_000),
  });
  const content = await response.text();
  return {
    status: response.status,
    body: response.headers.get("Content-Type")?.includes("json") ? JSON.parse(content) : content,
  };
}

/**
 * The body of a call that must succeed.
 * @param {Parameters<typeof call>} request
 */
export async function must(...request) {
  const { status, body } = await call(...request);
  if (status >= 300) throw new Error(`${request[0]} answered ${status}: ${JSON.stringify(body)}`);
  return body;
}

/**
 * Returns what gets the tenant a new access token.
 * @param {string} server
 * @param {{codeFor: (address: string) => Promise<string | undefined>}} mailbox
 * @returns {Promise<() => Promise<string>>}
 */
export async function signUpTenant(server, mailbox, email = "owner@example.com") {
  const api = `${server}/apps/platform/v1`;
  const { flow_token } = await must(`${api}/sign-up`, { json: { email, password } });
  await must(`${api}/verify-email`, { json: { flow_token, code: await mailbox.codeFor(email) } });
  return async () => (await must(`${api}/sign-in`, { json: { identifier: email, password } })).access_token;
}

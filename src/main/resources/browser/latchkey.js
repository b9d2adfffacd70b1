// Latchkey in the browser: the authorization code flow with PKCE, and elements for it. It needs no cookie on this site.
// Import it as {issuer}/latchkey.js?client_id=…, with &callback=/path unless the redirect URI is this site's root.

/** @typedef {import("./latchkey.d.ts").State} State */
/** @typedef {{access: string, refresh: string, id?: string, renewAt: number, organizationId: string | null}} Tokens */
/** @typedef {{state: string, verifier: string, from: string, answered?: boolean}} Begun a sign-in that left for the issuer */

const own = new URL(import.meta.url);
const issuer = own.origin + own.pathname.replace(/\/latchkey\.js$/, "");
const clientId = own.searchParams.get("client_id") ?? "";
if (!clientId) throw new Error("Latchkey: add ?client_id=… to the address of latchkey.js.");
const callback = new URL(own.searchParams.get("callback") ?? "/", location.origin).href;
const key = `latchkey ${issuer} ${clientId}`;
// By this start of its state, both this module and the hosted pages know a sign-in that began here.
const ownState = `latchkey.${clientId}.`;
const MAX_BEGUN = 20;
const otherTabs = new BroadcastChannel(key);

/** @type {State} */
const signedOut = { user: null, organizations: [], organization: null, error: null };
let state = signedOut;
/** @type {Set<(state: State) => void>} */
const listeners = new Set();

// localStorage may show one tab what another has already replaced, and IndexedDB does not.
const opening = indexedDB.open("latchkey");
opening.onupgradeneeded = () => opening.result.createObjectStore("tokens");
const database = new Promise((opened, failed) => {
  opening.onsuccess = () => opened(opening.result);
  opening.onerror = () => failed(opening.error);
});

/**
 * Reads an entry that all tabs share, or replaces it.
 * @template T
 * @param {string} name
 * @param {T | null} [next]
 * @returns {Promise<T | null>}
 */
async function shared(name, next) {
  const transaction = (await database).transaction("tokens", next === undefined ? "readonly" : "readwrite");
  const store = transaction.objectStore("tokens");
  const request = next === undefined ? store.get(name) : store.put(next, name);
  return new Promise((done, failed) => {
    transaction.oncomplete = () => done(next === undefined ? (request.result ?? null) : next);
    transaction.onabort = () => failed(transaction.error);
  });
}

/** @type {(next?: Tokens | null) => Promise<Tokens | null>} */
const stored = (next) => shared(key, next);

/**
 * A mailed link opens a new tab, which has to finish what another one began.
 * @type {(next?: Begun[]) => Promise<Begun[]>}
 */
const begunSignIns = async (next) => (await shared(`${key} begun`, next)) ?? [];

/**
 * A refresh token works once, so only one tab at a time may hold it.
 * @template T
 * @param {() => Promise<T>} work
 * @returns {Promise<T>}
 */
const alone = async (work) => (navigator.locks ? await navigator.locks.request(key, work) : work());

/**
 * @param {string} endpoint
 * @param {Record<string, string>} fields
 */
const post = (endpoint, fields) =>
  fetch(`${issuer}/oauth2/${endpoint}`, {
    method: "POST",
    body: new URLSearchParams({ client_id: clientId, ...fields }),
    signal: AbortSignal.timeout(15_000),
  });

/**
 * Trades a grant for tokens, and stores them. Only the issuer's word that the grant is dead signs out, never an outage.
 * @param {Record<string, string>} grant
 */
async function redeem(grant) {
  // A lost reply must be asked for again at once, while the issuer still takes the same refresh token.
  const reply = await post("token", grant).catch((error) =>
    grant.code ? Promise.reject(error) : post("token", grant),
  );
  const body = await reply.json();
  if (body.error === "invalid_grant" && !grant.code) return stored(null);
  if (!reply.ok) throw new Error(`Latchkey: ${body.error_description}`);
  const renewAt = Date.now() + Math.max(body.expires_in - 30, body.expires_in / 2) * 1000;
  const organizationId = body.organization_id ?? null;
  return stored({ access: body.access_token, refresh: body.refresh_token, id: body.id_token, renewAt, organizationId });
}

/** @param {boolean} fresh */
async function currentTokens(fresh) {
  const seen = await stored();
  if (!seen || (!fresh && Date.now() < seen.renewAt)) return seen;
  return alone(async () => {
    const tokens = await stored();
    if (tokens?.access !== seen.access) return tokens;
    return redeem({ grant_type: "refresh_token", refresh_token: tokens.refresh });
  });
}

/** @param {State} next */
function publish(next) {
  state = next;
  for (const listener of listeners) queueMicrotask(() => listener(next));
}

/**
 * Asks the issuer who is signed in, since the session may have been ended elsewhere.
 * @param {boolean} fresh
 * @returns {Promise<void>}
 */
async function load(fresh = false) {
  const tokens = await currentTokens(fresh);
  if (!tokens) return publish(signedOut);
  const headers = { Authorization: `Bearer ${tokens.access}` };
  const replies = await Promise.all(
    ["", "/organizations?limit=200"].map((path) => fetch(`${issuer}/v1/me${path}`, { headers })),
  );
  if (replies[0].status === 401 && !fresh) return load(true);
  const [user, page] = await Promise.all(replies.map((reply) => reply.json()));
  if (!replies.every((reply) => reply.ok)) throw new Error(`Latchkey: ${user.detail ?? page.detail}`);
  /** @type {State["organizations"]} */
  const organizations = page.data;
  const organization = organizations.find(({ id }) => id === tokens.organizationId) ?? null;
  publish({ user, organizations, organization, error: null });
}

/** @param {ArrayBuffer} bytes */
const base64url = (bytes) =>
  btoa(String.fromCharCode(...new Uint8Array(bytes)))
    .replaceAll("+", "-")
    .replaceAll("/", "_")
    .replaceAll("=", "");
const random = () => base64url(crypto.getRandomValues(new Uint8Array(32)).buffer);

/**
 * Notes a new sign-in, and returns its address at the issuer. Call it alone.
 * @param {string} from the page to return to
 * @param {Record<string, string>} [more] parameters of the request
 */
async function begin(from, more) {
  if (!isSecureContext) throw new Error("Latchkey: signing in needs a page on HTTPS or on localhost.");
  const begun = { state: more?.state ?? ownState + random(), verifier: random(), from };
  await begunSignIns([begun, ...(await begunSignIns())].slice(0, MAX_BEGUN));
  const query = new URLSearchParams({
    response_type: "code",
    client_id: clientId,
    redirect_uri: callback,
    scope: `openid account ${own.searchParams.get("scope") ?? ""}`.trim(),
    state: begun.state,
    code_challenge: base64url(await crypto.subtle.digest("SHA-256", new TextEncoder().encode(begun.verifier))),
    code_challenge_method: "S256",
    ...more,
  });
  return `${issuer}/oauth2/authorize?${query}`;
}

/**
 * Acts on what the issuer has put in the address. A reply to any other client is left alone.
 * @returns {Promise<string | undefined>} where this tab must go next
 */
async function arrive() {
  const result = new URLSearchParams(location.search);
  const replyTo = result.get("state");
  // OpenID Connect Core section 4: the issuer has a session for this page, as after an invitation.
  if (result.get("iss") === issuer && replyTo === null) {
    const page = new URL(location.href);
    page.searchParams.delete("iss");
    history.replaceState(history.state, "", page);
    return begin(page.href);
  }
  if (replyTo === null) return;
  const all = await begunSignIns();
  // Earlier releases kept the sign-in in its tab.
  /** @type {Begun | undefined} */
  const begun = [...all, JSON.parse(sessionStorage.getItem(key) ?? "{}")].find((one) => one.state === replyTo);
  // Anyone can write a state that looks like ours, so a forgotten one may start a sign-in, but show no words of its own.
  const forgotten = replyTo.startsWith(ownState) && result.has("code") && result.get("iss") === issuer;
  if (!begun && !forgotten) return;
  sessionStorage.removeItem(key);
  const from = begun?.from ?? callback;
  history.replaceState(history.state, "", from.split(/[?#]/)[0] === callback ? from : callback);
  // RFC 9207 section 2.4
  if (result.get("iss") !== issuer) throw new Error("Latchkey: the reply came from another issuer.");
  const code = result.get("code");
  if (!code) throw new Error(`Latchkey: ${result.get("error_description")}`);
  // A state works once. If another tab has used it or it is forgotten, the issuer's session yields a new code unasked.
  if (!begun || begun.answered) {
    if (replyTo.endsWith(".again")) throw new Error("Latchkey: this browser did not keep the sign-in. Try again.");
    return begin(from, { state: `${ownState}${random()}.again` });
  }
  begun.answered = true;
  await begunSignIns(all);
  await finish(code, begun.verifier);
  return from === location.href ? undefined : from;
}

/**
 * @param {string} code
 * @param {string} verifier
 */
async function finish(code, verifier) {
  const chosen = (await stored())?.organizationId;
  const tokens = await redeem({
    grant_type: "authorization_code",
    code,
    redirect_uri: callback,
    code_verifier: verifier,
  });
  if (chosen && tokens && !tokens.organizationId) {
    // This is refused if the user is another one now, who is no member.
    await redeem({ grant_type: "refresh_token", refresh_token: tokens.refresh, organization_id: chosen }).catch(
      () => {},
    );
  }
  otherTabs.postMessage("changed");
}

/**
 * The page hears of no state while it is leaving, or it might send a seemingly signed-out user elsewhere.
 * @param {string} url
 */
function leaveFor(url) {
  location.replace(url);
  return new Promise((stayed) => setTimeout(stayed, 5000));
}

let retry = 0;

/**
 * Keeps asking while the issuer is away, since the stored tokens may well be good.
 * @param {number} pause in milliseconds
 */
function loadLater(pause) {
  clearTimeout(retry);
  retry = window.setTimeout(() => load().catch(() => loadLater(Math.min(2 * pause, 30_000))), pause);
}

const ready = alone(arrive)
  .then((url) => url && leaveFor(url))
  .then(() =>
    load().catch((error) => {
      loadLater(1000);
      throw new Error("Cannot reach the sign-in service. Trying again.", { cause: error });
    }),
  )
  .catch((error) => {
    console.error(error);
    publish({ ...signedOut, error: error.message });
  });
const reload = () => ready.then(() => load()).catch(() => loadLater(1000));
otherTabs.onmessage = reload;
// The user may come back from the account page with another name or organization.
addEventListener("pageshow", (event) => event.persisted && reload());
document.addEventListener("visibilitychange", () => document.hidden || reload());

/** @type {typeof import("./latchkey.d.ts").signIn} */
export async function signIn({ signUp, provider } = {}) {
  const more = { ...(signUp && { prompt: "create" }), ...(provider && { provider }) };
  location.assign(await alone(() => begin(location.href, more)));
}

/** @type {typeof import("./latchkey.d.ts").signOut} */
export async function signOut() {
  const tokens = await alone(async () => {
    const last = await stored();
    await stored(null);
    return last;
  });
  otherTabs.postMessage("changed");
  if (tokens) await post("revoke", { token: tokens.refresh }).catch(console.error);
  const query = new URLSearchParams({
    client_id: clientId,
    post_logout_redirect_uri: callback,
    id_token_hint: tokens?.id ?? "",
  });
  location.assign(`${issuer}/oauth2/logout?${query}`);
}

/** @type {typeof import("./latchkey.d.ts").getToken} */
export async function getToken({ fresh = false } = {}) {
  await ready;
  const tokens = await currentTokens(fresh);
  if (!tokens && state.user) {
    publish(signedOut);
    otherTabs.postMessage("changed");
  }
  return tokens?.access ?? null;
}

/** @type {typeof import("./latchkey.d.ts").getState} */
export const getState = () => ready.then(() => state);

/** @type {typeof import("./latchkey.d.ts").setOrganization} */
export async function setOrganization(id) {
  await ready;
  await alone(async () => {
    const tokens = await stored();
    if (tokens)
      await redeem({ grant_type: "refresh_token", refresh_token: tokens.refresh, organization_id: id ?? "none" });
  });
  otherTabs.postMessage("changed");
  await load();
}

/** @type {typeof import("./latchkey.d.ts").onChange} */
export function onChange(listener) {
  let stopped = false;
  ready.then(() => {
    if (stopped) return;
    listeners.add(listener);
    listener(state);
  });
  return () => {
    stopped = true;
    listeners.delete(listener);
  };
}

// The elements. Names and addresses only ever become text nodes.

const styles = new CSSStyleSheet();
styles.replaceSync(`
  :host { display: inline-block; vertical-align: middle; font: 14px/1.4 system-ui, sans-serif }
  :host([hidden]) { display: none }
  button, a { box-sizing: border-box; border: 0; background: none; color: inherit; font: inherit; cursor: pointer }
  [part~=button] { height: 36px; padding: 0 14px; border-radius: 8px; font-weight: 600 }
  .filled { background: var(--latchkey-accent, #4f46e5); color: var(--latchkey-on-accent, #fff) }
  .avatar { width: 36px; padding: 0; border-radius: 50% }
  .switcher { max-width: 240px; border: 1px solid #8886; overflow: hidden; text-overflow: ellipsis; white-space: nowrap }
  .switcher::after { content: " ▾" / "" }
  [popover] { inset: auto; box-sizing: border-box; width: 260px; max-height: 70vh; margin: 0; padding: 6px;
    border: 1px solid #8884; border-radius: 12px; box-shadow: 0 12px 32px -8px #0004; overflow-wrap: anywhere }
  [popover] > * { display: block; width: 100%; box-sizing: border-box; margin: 0; padding: 8px 10px; border-radius: 7px;
    text-align: left; text-decoration: none }
  [popover] > :is(a, button):hover { background: #8882 }
  [popover] > hr { margin: 5px 0; padding: 0; border: 0; border-top: 1px solid #8884 }
  [aria-current=true], strong { font-weight: 650 }
  [aria-current=true]::before { content: "✓" / ""; float: right }
  small { display: block; font-weight: 400; opacity: .75 }
  [role=alert] { margin: 6px 0 0; font-size: 13px }`);

/**
 * @param {string} tag
 * @param {Record<string, unknown>} properties
 * @param {(Node | string)[]} children
 */
function element(tag, properties = {}, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

/**
 * A button, and the menu that it opens below itself.
 * @param {HTMLElement} button
 * @param {Node[]} items
 */
function menu(button, ...items) {
  const popover = element("div", { popover: "auto", part: "menu" }, ...items);
  popover.addEventListener("beforetoggle", () => {
    const { left, bottom } = button.getBoundingClientRect();
    Object.assign(popover.style, {
      top: `${bottom + 6}px`,
      left: `${Math.max(8, Math.min(left, innerWidth - 268))}px`,
    });
  });
  return [Object.assign(button, { popoverTargetElement: popover }), popover];
}

/**
 * @param {string} name
 * @param {(state: State, host: HTMLElement) => Node[] | false} render false hides the element
 */
function define(name, render) {
  if (customElements.get(name)) return;
  customElements.define(
    name,
    class extends HTMLElement {
      #root = this.attachShadow({ mode: "open" });
      #shown = "";
      #stop = () => {};

      connectedCallback() {
        if (!name.includes("signed")) this.#root.adoptedStyleSheets = [styles];
        this.#stop = onChange((next) => {
          // Drawing the same state again would close an open menu.
          if (this.#shown === JSON.stringify(next)) return;
          this.#shown = JSON.stringify(next);
          const content = render(next, this);
          this.hidden = !content;
          this.#root.replaceChildren(...(content || []));
        });
      }

      disconnectedCallback() {
        this.#stop();
      }
    },
  );
}

define("latchkey-signed-in", ({ user }) => !!user && [element("slot")]);
define("latchkey-signed-out", ({ user }) => !user && [element("slot")]);

define("latchkey-sign-in", ({ error }, host) => {
  const signUp = host.hasAttribute("sign-up");
  const onclick = () =>
    signIn({ signUp, provider: host.getAttribute("provider") ?? undefined }).catch(({ message }) =>
      publish({ ...state, error: message }),
    );
  const label = host.textContent?.trim() || (signUp ? "Sign up" : "Sign in");
  const button = element("button", { part: "button", className: "filled", onclick }, label);
  return error ? [button, element("p", { role: "alert" }, error)] : [button];
});

define("latchkey-user-button", ({ user }) => {
  if (!user) return false;
  const name = user.name ?? [user.given_name, user.family_name].filter(Boolean).join(" ");
  const initial = [...(name || user.email)][0].toUpperCase();
  return menu(
    element("button", { part: "button", className: "filled avatar", ariaLabel: `Account of ${user.email}` }, initial),
    element("p", {}, element("strong", {}, name), element("small", {}, user.email)),
    element("hr"),
    element("a", { href: `${issuer}/account` }, "Manage account"),
    element("button", { onclick: signOut }, "Sign out"),
  );
});

define("latchkey-organization-switcher", ({ user, organizations, organization }) => {
  const personal = { id: null, name: "Personal account", role: "" };
  const active = organization ?? personal;
  const choices = [personal, ...organizations].map(({ id, name, role }) =>
    element(
      "button",
      { ariaCurrent: `${id === active.id}`, onclick: () => setOrganization(id).catch(reload) },
      name,
      element("small", {}, role),
    ),
  );
  const page = organization ? `/organization?target=${organization.id}` : "#organizations";
  return (
    !!user &&
    menu(
      element("button", { part: "button", className: "switcher" }, active.name),
      ...choices,
      element("hr"),
      element("a", { href: `${issuer}/account${page}` }, organization ? "Manage organization" : "Manage organizations"),
    )
  );
});

// Runs the WebAuthn ceremony of a form, and sends the form with the result in its field "credential".
import { createPasskey, getPasskey } from "./webauthn.js";

/** The browser allows one ceremony at a time, so a click must end the one that waits for autofill. */
let running = new AbortController();

/** @param {HTMLFormElement} form */
export function enhance(form) {
  if (!window.PublicKeyCredential || !navigator.credentials) return;
  form.hidden = false;
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    run(form, "optional").catch(() => showFailure(form));
  });
  // Autofill is only an offer, so its failure is not worth a message.
  if (document.querySelector("[autocomplete~=webauthn]")) offerAutofill(form).catch(() => {});
}

/** @param {HTMLFormElement} form */
async function offerAutofill(form) {
  const { signal } = running;
  const available = await PublicKeyCredential.isConditionalMediationAvailable?.();
  // A password manager can be slow to answer, and the offer must not end a ceremony that a click began meanwhile.
  if (available && !signal.aborted) await run(form, "conditional");
}

/**
 * @param {HTMLFormElement} form
 * @param {CredentialMediationRequirement} mediation
 */
async function run(form, mediation) {
  running.abort();
  running = new AbortController();
  const { signal } = running;
  const pressed = form.querySelector("button")?.value ?? "";
  // A field named "action" hides the form's own property of that name.
  const reply = await fetch(form.getAttribute("action") ?? "", {
    method: "POST",
    headers: { Accept: "application/json" },
    body: new URLSearchParams([.../** @type {Iterable<string[]>} */ (new FormData(form)), ["action", pressed]]),
    signal,
  });
  if (reply.ok && reply.headers.get("Content-Type")?.startsWith("application/json")) {
    const options = await reply.json();
    const credential = options.user
      ? await createPasskey(options, { signal })
      : await getPasskey(options, { mediation, signal });
    /** @type {HTMLInputElement} */ (form.elements.namedItem("credential")).value = JSON.stringify(credential);
  } else if (mediation === "conditional") {
    return;
  }
  // Sent without a credential, the form gets the page that says what was wrong.
  form.append(Object.assign(document.createElement("input"), { type: "hidden", name: "action", value: pressed }));
  form.submit();
}

/** @param {HTMLFormElement} form */
function showFailure(form) {
  document.querySelector(".alert")?.remove();
  const textContent = document.body.dataset.passkeyFailed;
  form.before(Object.assign(document.createElement("p"), { className: "alert", role: "alert", textContent }));
}

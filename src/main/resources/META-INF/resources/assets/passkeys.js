// Runs the WebAuthn ceremony of a form, and sends the form with the result in its field "credential".

/** The browser allows one ceremony at a time, so a click must end the one that waits for autofill. */
let running = new AbortController();

/** @param {HTMLFormElement} form */
export function enhance(form) {
  if (typeof window.PublicKeyCredential?.parseRequestOptionsFromJSON !== "function") return;
  form.hidden = false;
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    run(form, "optional").catch(() => showFailure(form));
  });
  if (document.querySelector("[autocomplete~=webauthn]")) {
    // Autofill is only an offer, so its failure is not worth a message.
    PublicKeyCredential.isConditionalMediationAvailable()
      .then((available) => (available ? run(form, "conditional") : undefined))
      .catch(() => {});
  }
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
      ? await navigator.credentials.create({
          publicKey: PublicKeyCredential.parseCreationOptionsFromJSON(options),
          signal,
        })
      : await navigator.credentials.get({
          publicKey: PublicKeyCredential.parseRequestOptionsFromJSON(options),
          mediation,
          signal,
        });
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

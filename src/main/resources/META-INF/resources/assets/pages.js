// Conveniences for the hosted pages. Only passkeys need them.
import { follow } from "./follow.js";
import * as passkeys from "./passkeys.js";

/** @type {Record<string, (form: HTMLFormElement) => void>} */
const behaviours = {
  submit: (form) => form.submit(),
  passkey: passkeys.enhance,
};

for (const form of document.forms) {
  behaviours[form.dataset.enhance ?? ""]?.(form);
}

const onceSignedIn = document.querySelector("[data-once-signed-in]")?.getAttribute("data-once-signed-in");
if (onceSignedIn) follow(onceSignedIn);

// A second click would send a code that the first has already spent.
addEventListener("submit", (event) => {
  const form = /** @type {HTMLFormElement} */ (event.target);
  if (form.ariaBusy) event.preventDefault();
  else if (!event.defaultPrevented) form.ariaBusy = "true";
  setTimeout(() => (form.ariaBusy = null), 5000);
});

// The Back button can restore a page just as it was left.
addEventListener("pageshow", () => {
  for (const form of document.forms) form.ariaBusy = null;
});

// Conveniences for the dashboard.

// After a form that showed a secret, Reload must not send that form again.
if (document.body.dataset.address) history.replaceState(null, "", document.body.dataset.address);

document.querySelector("nav [aria-current]")?.scrollIntoView({ block: "nearest", inline: "center" });

for (const snippet of document.querySelectorAll(".snippet")) {
  const button = /** @type {HTMLButtonElement} */ (snippet.querySelector("button"));
  button.hidden = !navigator.clipboard;
  button.addEventListener("click", async () => {
    await navigator.clipboard.writeText(snippet.querySelector("code")?.textContent ?? "");
    button.textContent = "Copied";
    setTimeout(() => (button.textContent = "Copy"), 2000);
  });
}

const file = /** @type {HTMLInputElement | null} */ (document.querySelector("[type=file]"));
file?.form?.addEventListener("submit", (event) => {
  event.preventDefault();
  upload(/** @type {HTMLFormElement} */ (file.form));
});

/**
 * Sends the file as the body, which the server can stream. Unlike fetch, XMLHttpRequest tells how far it has come.
 * @param {HTMLFormElement} form
 */
function upload(form) {
  const { csrf, shown: _, file: content, ...options } = Object.fromEntries(new FormData(form));
  const button = /** @type {HTMLButtonElement} */ (form.querySelector("button"));
  const label = button.textContent;
  const request = new XMLHttpRequest();
  request.open("POST", form.action);
  request.responseType = "json";
  request.setRequestHeader("Latchkey-Form-Token", `${csrf}`);
  request.setRequestHeader(
    "Latchkey-Import-Options",
    `${new URLSearchParams(/** @type {Record<string, string>} */ (options))}`,
  );
  request.upload.onprogress = ({ loaded, total }) =>
    (button.textContent = `Uploading, ${Math.round((100 * loaded) / total)}%`);
  request.onloadend = () => {
    if (request.status === 200) return location.assign(request.response.id);
    Object.assign(button, { disabled: false, textContent: label });
    form.querySelector(".alert")?.remove();
    const textContent = request.response?.detail ?? "The upload broke off. Try again.";
    form.append(Object.assign(document.createElement("p"), { className: "alert", role: "alert", textContent }));
  };
  button.disabled = true;
  request.send(content);
}

/** Shows the page anew for as long as it says that something is under way. */
async function follow() {
  if (!document.querySelector("[data-follow]")) return;
  const page = await fetch(location.href).then(
    (reply) => (reply.ok && !reply.redirected ? reply.text() : ""),
    () => "",
  );
  const main = page.match(/<main>.*<\/main>/s)?.[0];
  if (main)
    document.querySelector("main")?.replaceWith(...new DOMParser().parseFromString(main, "text/html").body.children);
  setTimeout(follow, 1000);
}
follow();

const preview = /** @type {HTMLElement | null} */ (document.querySelector(".preview"));
addEventListener("input", (event) => {
  const { name, value } = /** @type {HTMLInputElement} */ (event.target);
  if (name === "name") {
    for (const place of preview?.querySelectorAll("[data-name]") ?? []) place.textContent = value;
    preview?.querySelector(".initial")?.replaceChildren([...value][0]?.toUpperCase() ?? "");
  } else if (name === "logo_url" && value.startsWith("https://")) {
    const logo = Object.assign(new Image(), { src: value, alt: "" });
    logo.onload = () => preview?.querySelector(".brand > :first-child")?.replaceWith(logo);
  } else if (name === "accent_color") {
    preview?.style.setProperty("--accent", value);
    preview?.style.setProperty("--on-accent", textColorOn(value));
  }
});

/**
 * The same choice as the server makes for the hosted pages (WCAG 2.2, relative luminance).
 * @param {string} color
 */
function textColorOn(color) {
  const [red, green, blue] = [1, 3, 5]
    .map((offset) => Number.parseInt(color.slice(offset, offset + 2), 16) / 255)
    .map((level) => (level <= 0.04045 ? level / 12.92 : ((level + 0.055) / 1.055) ** 2.4));
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue > 0.179 ? "#000" : "#fff";
}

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

const preview = /** @type {HTMLElement | null} */ (document.querySelector(".preview"));
addEventListener("input", (event) => {
  const { name, value } = /** @type {HTMLInputElement} */ (event.target);
  if (name === "name") {
    for (const place of preview?.querySelectorAll("[data-name]") ?? []) place.textContent = value;
    preview?.querySelector(".initial")?.replaceChildren([...value][0]?.toUpperCase() ?? "");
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

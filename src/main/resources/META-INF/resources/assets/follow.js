// A tab that waits for a mail follows the tab in which its link signs this browser in.

const EAGER_FOR = 30 * 60_000;

/** @param {string} url answers a script whether it is time, and the browser itself with the way onward */
export function follow(url) {
  const openedAt = Date.now();
  let leaving = false;

  async function check() {
    const reply = await fetch(url, { headers: { Accept: "application/json" } });
    if ((await reply.json()).signed_in && !leaving) {
      leaving = true;
      location.replace(url);
    }
  }
  // A server that is away is asked again.
  const tryCheck = () => check().catch(() => {});

  const timer = setInterval(() => (Date.now() - openedAt < EAGER_FOR ? tryCheck() : clearInterval(timer)), 2000);
  document.addEventListener("visibilitychange", () => document.hidden || tryCheck());
  addEventListener("focus", tryCheck);
  // A code that is typed here signs in too, and that sign-in must not be cut short.
  addEventListener("submit", () => (leaving = true));
  addEventListener("pageshow", () => (leaving = false));
}

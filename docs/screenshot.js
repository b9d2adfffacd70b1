import { execFileSync } from "node:child_process";
import { chromium } from "playwright-core";
import { must, password, signUpTenant } from "../bench/lib/api.js";
import { startMailbox } from "../bench/lib/mailbox.js";
import { latchkey, sharedSettings, startPostgres, startRedis } from "../bench/lib/servers.js";

const [postgres, redis, mailbox] = await Promise.all([startPostgres(), startRedis(), startMailbox()]);
const server = await latchkey({
  ...sharedSettings(postgres, redis),
  SMTP_URL: mailbox.url,
  PASSWORD_HASH: "m=256,t=1,p=1",
});
await server.start();
const token = await (await signUpTenant(server.url, mailbox))();
const app = await must(`${server.url}/v1/apps`, {
  token,
  json: { name: "Notes", accent_color: "#0f766e", new_device_mail: false },
});
for (let number = 1; number <= 240; number++) {
  const email = `user${number}@example.com`;
  await must(`${server.url}/v1/apps/${app.id}/users`, { token, json: { email, password, email_verified: true } });
  for (let times = 0; times < 3; times++)
    await must(`${app.issuer}/v1/sign-in`, { json: { identifier: email, password } });
}
// Spreads the events over a month in which the App grows.
await postgres.query(
  "SELECT setseed(0.3); UPDATE events SET created_at = now() - (1 - random() ^ 0.6) * interval '29 days'",
);

const executablePath = execFileSync("sh", ["-c", "command -v chromium || command -v chromium-browser"])
  .toString()
  .trim();
const browser = await chromium.launch({ executablePath, args: ["--disable-background-networking"] });
const page = await browser.newPage({ viewport: { width: 1280, height: 760 } });
await page.goto(app.issuer.replace("/apps/", "/dashboard/apps/"));
await page.fill("[name=identifier]", "owner@example.com");
await page.fill("[name=password]", password);
await page.keyboard.press("Enter");
await page.waitForSelector(".chart");
await page.waitForLoadState("networkidle");
await page.screenshot({ path: "docs/dashboard.png" });
await browser.close();
process.exit(0);

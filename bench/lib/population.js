// Made-up users, in the layout of Clerk's export.
import { createHash } from "node:crypto";
import { createWriteStream, openAsBlob } from "node:fs";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { setTimeout as sleep } from "node:timers/promises";
import { must } from "./api.js";
import { scratchFolder } from "./servers.js";

const syllables = "an bel cor da el fin gar ha is jo ka li mar no ol pe qui ra sa ti ul vi wen xa yo zu".split(" ");
const domains = ["example.com", "example.org", "mail.example.net", "corp.example"];

/** @param {number} number */
export function person(number) {
  const seed = createHash("sha512").update(`${number}`).digest();
  const word = (/** @type {number[]} */ ...places) => places.map((at) => syllables[seed[at] % 26]).join("");
  const [first, last] = [word(0, 1), word(2, 3, 4)];
  return {
    id: `user_${seed.toString("hex", 8, 21)}`,
    first,
    last,
    email: `${first}.${last}${number}@${domains[seed[5] % 4]}`,
    hash: `$2b$10$${seed.toString("base64", 22, 64).replaceAll("+", ".").slice(0, 53)}`,
  };
}

/** @param {number} count */
function* rows(count) {
  let text = "id,first_name,last_name,primary_email_address,verified_email_addresses,password_digest,password_hasher\n";
  for (let number = 1; number <= count; number++) {
    const { id, first, last, email, hash } = person(number);
    text += `${id},${first},${last},${email},${email},${hash},bcrypt\n`;
    if (number % 1000 === 0 || number === count) {
      yield text;
      text = "";
    }
  }
}

/** @param {number} count */
export async function writeUsers(count) {
  const path = join(scratchFolder(), "users.csv");
  await pipeline(rows(count), createWriteStream(path));
  return { count, content: await openAsBlob(path) };
}

/**
 * Returns once all of them are in.
 * @param {string} app the App's URL in the management API
 * @param {string} token
 * @param {{count: number, content: Blob}} file
 */
export async function importUsers(app, token, file) {
  let job = await must(`${app}/imports`, { token, file: file.content });
  while (job.status === "running") job = await sleep(200).then(() => must(`${app}/imports/${job.id}`, { token }));
  if (job.imported !== file.count || job.error_count > 0) throw new Error(JSON.stringify(job).slice(0, 2000));
}

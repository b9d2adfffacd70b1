// The quiet tenant's users. They run on a thread of their own, so that making the others' load does not delay them.
import { pbkdf2Sync } from "node:crypto";
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { parentPort, Worker, workerData } from "node:worker_threads";
import { call, password } from "./api.js";
import { inParallel } from "./figures.js";
import { visitor, withPbkdf2 } from "./tenants.js";

const roundMillis = 200;
const regulars = 50;
const imported = 2000;

/**
 * @typedef {object} Samples
 * @property {Record<"signIn" | "refresh" | "code" | "imported", number[]>} millis
 * @property {Map<string, number>} codesAskedAt by email
 * @property {string[]} refusals
 */

/** @param {import("./tenants.js").Tenant} tenant */
export async function quietUsers(tenant) {
  const app = await tenant.newApp();
  await inParallel(regulars, (number) => app.addUser(`regular${number}@example.com`));
  const emails = Array.from({ length: imported }, (_, number) => `imported${number}@example.com`);
  await app.importUsers(withPbkdf2(emails, 27_500, pbkdf2Sync(password, "saltsalt", 27_500, 32, "sha256")));
  const thread = new Worker(new URL(import.meta.url), { workerData: app.issuer });
  return {
    /** Enough for the server to compile what they use, and within the limits. */
    async warmUp() {
      thread.postMessage("warm up");
      await once(thread, "message");
    },
    /**
     * @param {() => Promise<unknown>} disturbance
     * @returns {Promise<Samples>}
     */
    async during(disturbance) {
      thread.postMessage("start");
      await disturbance();
      thread.postMessage("stop");
      return (await once(thread, "message"))[0];
    },
  };
}

/** @returns {Samples} */
const noSamples = () => ({
  millis: { signIn: [], refresh: [], code: [], imported: [] },
  codesAskedAt: new Map(),
  refusals: [],
});

let rounds = 0;
let newcomers = 0;

/**
 * A sign-in and its refresh. One round in five also asks for a code, and another signs an imported user in for the first time.
 * @param {Samples} samples
 */
async function round(samples, refreshes = 1, extras = true) {
  const number = rounds++;
  /** @type {(kind: keyof Samples["millis"], path: string, json: object) => Promise<any>} */
  const ask = async (kind, path, json) => {
    const start = performance.now();
    const { status, body } = await call(`${workerData}/v1${path}`, { json, headers: visitor(number) });
    samples.millis[kind].push(performance.now() - start);
    if (status !== 200) samples.refusals.push(`${path}: ${status} ${body.code}`);
    return body;
  };
  let step = await ask("signIn", "/sign-in", { identifier: `regular${number % regulars}@example.com`, password });
  for (let done = 0; done < refreshes && step.refresh_token; done++) {
    step = await ask("refresh", "/refresh", { refresh_token: step.refresh_token });
  }
  if (extras && number % 5 === 0) {
    const email = `imported${newcomers++}@example.com`;
    samples.codesAskedAt.set(email, Date.now());
    await ask("code", "/sign-in/email-code", { email });
  }
  if (extras && number % 5 === 2) {
    await ask("imported", "/sign-in", { identifier: `imported${newcomers++}@example.com`, password });
  }
}

let running = false;

/** Rounds begin on the clock, so that a stall shows in as many samples as it would meet users. */
async function sample() {
  const samples = noSamples();
  const begun = [];
  for (running = true; running; await sleep(roundMillis)) begun.push(round(samples));
  await Promise.all(begun);
  return samples;
}

parentPort?.on("message", async (order) => {
  if (order === "stop") running = false;
  if (order === "start") parentPort?.postMessage(await sample());
  if (order === "warm up") {
    await inParallel(1200, (number) => round(noSamples(), 8, number >= 700), 3);
    parentPort?.postMessage("warm");
  }
});

// The servers that a benchmark runs, all on loopback. Each is stopped when the benchmark ends, however it ends.
import { execFile, execFileSync, spawn, spawnSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { chmodSync, mkdtempSync, openSync, readFileSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";

export const checkout = fileURLToPath(new URL("../..", import.meta.url));
const postgresScript = join(checkout, "bench/lib/postgres");

/** @type {(() => void)[]} */
const cleanUps = [];
process.on("exit", () => {
  for (const cleanUp of cleanUps.reverse()) cleanUp();
});
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => process.exit(1));

export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "latchkey-bench"));
  chmodSync(folder, 0o755);
  cleanUps.push(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  return folder;
}

export async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = /** @type {import("node:net").AddressInfo} */ (server.address());
  await once(server.close(), "close");
  return port;
}

/**
 * @param {string} what
 * @param {() => unknown} condition
 */
export async function waitFor(what, condition, seconds = 120) {
  const deadline = Date.now() + seconds * 1000;
  while (!(await condition())) {
    if (Date.now() > deadline) throw new Error(`Waited ${seconds} s in vain for ${what}`);
    await sleep(20);
  }
}

/** A program that can be stopped and started again. */
export class Program {
  /** @type {import("node:child_process").ChildProcess | undefined} */
  child;

  /**
   * @param {string[]} command
   * @param {string} readyLine what it logs once it serves
   * @param {Record<string, string>} env
   */
  constructor(command, readyLine, env = {}) {
    this.command = command;
    this.readyLine = readyLine;
    this.env = env;
    this.folder = scratchFolder();
    this.logFile = join(this.folder, "log");
    cleanUps.push(() => {
      for (const pid of this.pids()) process.kill(pid, "SIGKILL");
    });
  }

  /** Its own process and its children, since a start script may stay beside what it starts. */
  pids() {
    const pid = this.child?.pid;
    if (!pid || this.child?.exitCode !== null || this.child.signalCode) return [];
    const children = spawnSync("pgrep", ["-P", `${pid}`], { encoding: "utf8" }).stdout;
    return [...children.split("\n").filter(Boolean).map(Number), pid];
  }

  launch() {
    const log = openSync(this.logFile, "a");
    const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith("LATCHKEY_"));
    const env = { ...Object.fromEntries(inherited), ...this.env };
    this.child = spawn(this.command[0], this.command.slice(1), { cwd: this.folder, env, stdio: ["ignore", log, log] });
    return this.child;
  }

  async start() {
    const child = this.launch();
    const before = this.log().length;
    const isReady = () => this.log().includes(this.readyLine, before);
    await waitFor(this.command[0], () => isReady() || child.exitCode !== null, 600);
    if (!isReady()) throw new Error(this.log());
    return this;
  }

  /** @param {NodeJS.Signals} signal */
  async stop(signal = "SIGTERM") {
    if (this.child?.kill(signal)) await once(this.child, "exit");
  }

  log() {
    return readFileSync(this.logFile, "utf8");
  }
}

/** With the settings of the embedded one. */
export async function startPostgres() {
  const options = [
    "--fsync=on",
    "--jit=off",
    "--shared_buffers=256MB",
    "--max_wal_size=4GB",
    "--checkpoint_timeout=15min",
  ];
  const folder = scratchFolder();
  const port = await freePort();
  const url = `postgres://latchkey:latchkey@127.0.0.1:${port}/postgres`;
  let running = false;
  const postgres = {
    port,
    url,
    async start() {
      await promisify(execFile)(postgresScript, ["start", folder, `${port}`, ...options]);
      running = true;
    },
    /** Stops it as a power cut would, so that the next start has to replay its log. */
    crash() {
      if (running) execFileSync(postgresScript, ["stop", folder, "immediate"]);
      running = false;
    },
    /** @param {string} sql */
    async query(sql) {
      return (await promisify(execFile)("psql", [url, "-qAtX", "-v", "ON_ERROR_STOP=1", "-c", sql])).stdout.trim();
    },
  };
  cleanUps.push(postgres.crash);
  await postgres.start();
  return postgres;
}

/** It saves nothing, so each start finds it empty. */
export async function startRedis() {
  const port = await freePort();
  const command = ["redis-server", "--bind", "127.0.0.1", "--port", `${port}`, "--save", ""];
  return Object.assign(await new Program(command, "Ready to accept").start(), { url: `redis://127.0.0.1:${port}` });
}

/**
 * The settings that the nodes of one server share.
 * @param {{url: string}} postgres
 * @param {{url: string}} redis
 */
export function sharedSettings(postgres, redis) {
  const kek = () => randomBytes(32).toString("base64");
  return {
    DATABASE_URL: postgres.url,
    REDIS_URL: redis.url,
    KEK_ACCOUNTS: kek(),
    KEK_APPS: kek(),
    KEK_USERS: kek(),
    RATE_LIMIT_SCALE: "100000",
  };
}

/**
 * A node that is not started yet.
 * @param {Record<string, string>} settings without their prefix
 */
export async function latchkey(settings, javaOptions = "") {
  const port = await freePort();
  const named = Object.entries({ PORT: `${port}`, PUBLIC_URL: `http://127.0.0.1:${port}`, ...settings }).map(
    ([name, value]) => [`LATCHKEY_${name}`, value],
  );
  const env = { ...Object.fromEntries(named), JAVA_OPTS: javaOptions };
  const program = new Program([join(checkout, "latchkey")], "Latchkey is ready", env);
  return Object.assign(program, { url: `http://127.0.0.1:${port}` });
}

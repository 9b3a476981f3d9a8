/** The servers under test and the load, each in a process of its own. */
import { fork, spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { scratchFolder } from "./databases.mjs";
import { ADMIN_KEY, JWT_SECRET } from "./tokens.mjs";

const pathOf = (relative) => fileURLToPath(new URL(relative, import.meta.url));

async function startServer(defer, args) {
  const child = spawn(process.execPath, args, {
    env: { NODE_ENV: "production" },
    stdio: ["ignore", "pipe", "inherit"],
  });
  const exited = once(child, "exit");
  const stop = () => child.kill() && exited;
  defer(stop);
  const url = await new Promise((resolve, reject) => {
    child.stdout.on("data", (text) => resolve(/http\S+\/graphql/.exec(text)[0]));
    exited.then(() => reject(new Error(`${args.join(" ")} did not start.`)));
  });
  /** The most resident memory that it has had, from Linux's own record. */
  const peakMb = () => /VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, "utf8"))[1] / 1024;
  return { url, peakMb, stop };
}

/** With BENCH_PROFILE set to a folder, each server leaves a CPU profile there. */
export function startPlaudit(defer, database, config = {}) {
  const file = join(scratchFolder(defer), "plaudit.config.json");
  const auth = { adminKey: ADMIN_KEY, jwtSecret: JWT_SECRET };
  // All the sockets come from one address.
  const limits = { maxSocketsPerAddress: 0 };
  const base = { database: database.url, port: 0, autoRegister: true, logLevel: "warn", limits };
  writeFileSync(file, JSON.stringify({ ...base, ...config, auth: { ...auth, ...config.auth } }));
  const profile = process.env.BENCH_PROFILE
    ? ["--cpu-prof", `--cpu-prof-dir=${process.env.BENCH_PROFILE}`]
    : [];
  return startServer(defer, [...profile, pathOf("../../dist/cli/main.js"), "serve", "--config", file]);
}

export function startBaseline(defer, relative, ...args) {
  // `plaudit serve` sets this flag for itself.
  return startServer(defer, ["--no-parallel-scavenge", pathOf(`../${relative}`), ...args]);
}

/** Calls the exports of a module that runs in another process: `await worker.call("name", argument)`. */
export function startWorker(defer, relative) {
  const child = fork(pathOf("./worker.mjs"), [pathOf(`../${relative}`)], { serialization: "advanced" });
  const exited = once(child, "exit");
  const stop = () => child.kill() && exited;
  defer(stop);
  async function call(name, argument) {
    child.send({ name, argument });
    const died = exited.then(() => [{ error: new Error(`${relative} has died.`) }]);
    const [{ result, error }] = await Promise.race([once(child, "message"), died]);
    if (error) throw error;
    return result;
  }
  return { call, stop };
}

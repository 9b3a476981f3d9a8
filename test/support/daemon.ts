/** A server of a test's own, on a spare loopback port, to kill and start again. */
import { execFile, execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { chownSync, existsSync, readdirSync } from "node:fs";
import { promisify } from "node:util";
import { cleanUp, scratchFolder } from "./backends.js";
import { childrenOf } from "./processes.js";
import { eventually } from "./waiting.js";

// Debian keeps the servers off an ordinary user's path.
const POSTGRES_HOME = "/usr/lib/postgresql";
const postgresFolders = existsSync(POSTGRES_HOME)
  ? readdirSync(POSTGRES_HOME).map((version) => `${POSTGRES_HOME}/${version}/bin`)
  : [];
const env = { PATH: [...postgresFolders.reverse(), process.env.PATH, "/usr/sbin"].join(":") };

export const run = (command, args, options = {}) => promisify(execFile)(command, args, { env, ...options });

/** A folder, and how to run a program in it. PostgreSQL, PgBouncer and Galera's copying do not work as root. */
export function unprivilegedFolder() {
  const cwd = scratchFolder();
  if (process.getuid() !== 0) return { cwd };
  const [uid, gid] = ["-u", "-g"].map((flag) => Number(execFileSync("id", [flag, "nobody"])));
  chownSync(cwd, uid, gid);
  return { cwd, uid, gid };
}

/** `lastSignal` ends it after the test. Every other signal goes to its children too, as a machine's failure would. */
export async function daemon(command, args, probe, { lastSignal = "SIGKILL", ...options } = {}) {
  let child, exited;
  const isRunning = () => child.exitCode === null && child.signalCode === null;
  async function start(more = []) {
    let output = "";
    child = spawn(command, [...args, ...more], { env, ...options });
    for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => (output += text));
    exited = once(child, "close");
    await Promise.race([
      eventually(() => child.exitCode !== null || probe(), 60_000),
      exited.then(() => Promise.reject(new Error(`${command} did not start: ${output.slice(-3000)}`))),
    ]);
  }
  function signal(name) {
    if (!isRunning()) return;
    // Stopped first, so that it starts no more of them.
    child.kill("SIGSTOP");
    for (const pid of childrenOf(child.pid)) {
      try {
        process.kill(pid, name);
      } catch {
        // It has just ended by itself.
      }
    }
    child.kill(name);
  }
  async function kill() {
    signal("SIGKILL");
    await exited;
  }
  cleanUp(async () => {
    signal("SIGCONT");
    child.kill(lastSignal);
    await exited;
  });
  await start(options.firstArgs);
  return { start, kill, signal };
}

import { spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync, openSync, readFileSync, writeSync } from "node:fs";
import { devNull } from "node:os";
import { join } from "node:path";
import { Readable, Writable } from "node:stream";
import { fileURLToPath } from "node:url";
import pLimit from "p-limit";
import { runCommand } from "../../src/cli/program.js";
import { cleanUp, scratchFolder } from "./backends.js";
import { sparePort } from "./ports.js";
import { OPTIMISE_LATE } from "./v8-flags.mjs";
import { eventually } from "./waiting.js";

export const CLI = fileURLToPath(new URL("../../dist/cli/main.js", import.meta.url));

/** Starts the built `plaudit` command, with none of this shell's settings. It is killed when the test ends. */
export function spawnCli(args, { cwd, env = {}, input = undefined, nodeArgs = [] }) {
  const child = spawn(process.execPath, [...OPTIMISE_LATE, ...nodeArgs, CLI, ...args], {
    cwd,
    env: { PATH: process.env.PATH, ...env },
  });
  const output = { stdout: "", stderr: "" };
  child.stdout.setEncoding("utf8").on("data", (text) => (output.stdout += text));
  child.stderr.setEncoding("utf8").on("data", (text) => (output.stderr += text));
  child.stdin.on("error", () => undefined).end(input);
  const exited = once(child, "close").then(([status]) => ({ status, ...output }));
  cleanUp(() => {
    child.kill("SIGKILL");
    return exited;
  });
  return { child, output, exited };
}

/** Runs `work` while the process has these properties in place of its own. */
async function withProcess(properties, work) {
  const before = Object.keys(properties).map((name) => [
    name,
    Object.getOwnPropertyDescriptor(process, name),
  ]);
  for (const [name, value] of Object.entries(properties))
    Object.defineProperty(process, name, { value, configurable: true, writable: true });
  try {
    return await work();
  } finally {
    Object.defineProperties(process, Object.fromEntries(before));
  }
}

async function runHere(args, { cwd, env = {}, input = "" }) {
  // The logger writes straight to a file descriptor, so standard error is a file.
  const errors = join(scratchFolder(), "stderr");
  const [fd, nullFd] = [openSync(errors, "a"), openSync(devNull, "w")];
  const stderr = new Writable({ write: (bytes, _encoding, done) => done(void writeSync(fd, bytes)) });
  const printed = [];
  const stdout = new Writable({ write: (bytes, _encoding, done) => done(void printed.push(bytes)) });
  const properties = {
    env: { PATH: process.env.PATH, ...env },
    stdin: Readable.from([Buffer.from(input)], { objectMode: false }),
    stdout: Object.assign(stdout, { fd: nullFd }),
    stderr: Object.assign(stderr, { fd }),
    exitCode: 0,
  };
  const home = process.cwd();
  process.chdir(cwd);
  try {
    const status = await withProcess(properties, () => runCommand(args).then(() => process.exitCode));
    return { status, stdout: Buffer.concat(printed).toString(), stderr: readFileSync(errors, "utf8") };
  } finally {
    process.chdir(home);
    [fd, nullFd].forEach((it) => closeSync(it));
  }
}

const inTurn = pLimit(1);

/**
 * Runs a command to its end in this process, one at a time: `{ status, stdout, stderr }`. Use `spawnCli` for signals,
 * and for variables that Node itself reads, such as TMPDIR.
 */
export function runCli(args, options) {
  return inTurn(() => runHere(args, options));
}

/** Runs `plaudit serve` on a spare port, unless `env.PORT` names one, and waits until it listens. */
export async function serveCli(options, args = []) {
  const env = { PORT: String(await sparePort()), ...options.env };
  const server = spawnCli(["serve", ...args], { ...options, env });
  const address = () => /http:\/\/[\d.]+:\d+(?=\/graphql)/.exec(server.output.stdout)?.[0];
  await eventually(() => Boolean(address()) || server.child.exitCode !== null, 30_000);
  if (!address()) throw new Error(`The server did not start: ${(await server.exited).stderr}`);
  return { ...server, origin: address(), url: `${address()}/graphql` };
}

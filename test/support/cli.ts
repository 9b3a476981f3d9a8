import { spawn } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { cleanUp } from "./backends.js";
import { eventually } from "./waiting.js";

export const CLI = fileURLToPath(new URL("../../dist/cli/main.js", import.meta.url));

/** Starts the built `plaudit` command, with none of this shell's settings. It is killed when the test ends. */
export function spawnCli(args, { cwd, env = {}, input = undefined, nodeArgs = [] }) {
  const child = spawn(process.execPath, [...nodeArgs, CLI, ...args], {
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

/** Runs a command to its end: `{ status, stdout, stderr }`. */
export function runCli(args, options) {
  return spawnCli(args, options).exited;
}

/** Runs `plaudit serve` on a spare port, unless `env.PORT` names one, and waits until it listens. */
export async function serveCli(options, args = []) {
  const server = spawnCli(["serve", ...args], { ...options, env: { PORT: "0", ...options.env } });
  const address = () => /http:\/\/[\d.]+:\d+(?=\/graphql)/.exec(server.output.stdout)?.[0];
  await eventually(() => Boolean(address()) || server.child.exitCode !== null, 30_000);
  if (!address()) throw new Error(`The server did not start: ${(await server.exited).stderr}`);
  return { ...server, origin: address(), url: `${address()}/graphql` };
}

import { fork } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { cleanUp, scratchFolder } from "./backends.js";
import { OPTIMISE_LATE } from "./v8-flags.mjs";

const PROGRAM = fileURLToPath(new URL("./writer-process.mjs", import.meta.url));

/** A tenant's `writes`, made by a process of its own. Each call brings that process's clock up to date. */
export async function writesOfAnotherProcess(database, config = {}, clock = { now: Date.now }) {
  const settings = JSON.stringify({ dataDir: scratchFolder(), database: database.url, ...config });
  const child = fork(PROGRAM, [settings], { serialization: "advanced", execArgv: OPTIMISE_LATE });
  const exited = once(child, "exit");
  const kill = () => child.kill("SIGKILL") && exited;
  cleanUp(kill);
  const died = exited.then(() => Promise.reject(new Error("The other process has ended.")));
  died.catch(() => undefined);
  await Promise.race([once(child, "message"), died]);

  const waiting = [];
  child.on("message", ({ id, result, error }: Record<string, never>) =>
    error ? waiting[id].reject(Object.assign(new Error(), error)) : waiting[id].resolve(result),
  );
  const call = (method, args) =>
    new Promise((resolve, reject) => {
      child.send({ id: waiting.push({ resolve, reject }) - 1, now: clock.now(), method, args });
      died.catch(reject);
    });
  const writes = new Proxy(
    {},
    {
      get:
        (_target, method) =>
        (...args) =>
          call(method, args),
    },
  );
  return { writes, kill };
}

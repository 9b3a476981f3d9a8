import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { join, resolve } from "node:path";
import { cleanUp, scratchFolder } from "./backends.js";
import { OPTIMISE_LATE } from "./v8-flags.mjs";

/** Every fenced block of one language on a page. */
export function codeBlocks(page, language) {
  const blocks = readFileSync(page, "utf8").matchAll(/^```(\w*)\n(.*?)^```$/gms);
  return [...blocks].filter(([, own]) => own === language).map(([, , code]) => code);
}

/** The block that starts with the comment `example: NAME`. */
export function example(page, name) {
  const code = ["ts", "js", "sql"]
    .flatMap((language) => codeBlocks(page, language))
    .find((block) => block.split("\n")[0].endsWith(` example: ${name}`));
  if (!code) throw new Error(`${page} has no example "${name}".`);
  return code;
}

/** An empty project in which `plaudit` and the named packages can be imported. */
export function projectFolder(packages = ["typeorm"]) {
  const folder = scratchFolder();
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(resolve("."), join(folder, "node_modules/plaudit"));
  for (const name of packages) symlinkSync(resolve("node_modules", name), join(folder, "node_modules", name));
  return folder;
}

/** Starts a script with Node. It is killed when the test ends. */
export function spawnScript(path, { cwd, env = {}, args = [] }) {
  const child = spawn(process.execPath, [...OPTIMISE_LATE, path, ...args], {
    cwd,
    env: { PATH: process.env.PATH, ...env },
  });
  const output = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"]) child[stream].on("data", (text) => (output[stream] += text));
  const exited = once(child, "close").then(([status]) => ({ status, ...output }));
  cleanUp(() => {
    child.kill("SIGKILL");
    return exited;
  });
  return { child, output, exited };
}

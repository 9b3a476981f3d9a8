import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { backends, postgres } from "../../support/backends.js";
import { installation } from "../installation.js";

/** The program that wrote format 1 did not run on PostgreSQL. */
export const firstFormatBackends = backends.filter((backend) => backend !== postgres);

const here = (name) => fileURLToPath(new URL(name, import.meta.url));
const read = (name) => readFileSync(here(name), "utf8");

export const FIRST_CONFIG = { ...JSON.parse(read("config.json")), migrationsDir: here("migrations") };

/** A store as the program of format 1 left it. `answers` has what that program told each tenant's admin. */
export async function firstFormatStore(backend) {
  const site = await installation(backend);
  await site.runScript(read(`${backend.name}.sql`));
  const answers = read(`${backend.name}.answers.jsonl`)
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  return { ...site, answers };
}

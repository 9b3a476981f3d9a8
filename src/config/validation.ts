import type { z } from "zod";
import { SetupError } from "../domain/errors.js";
import { configSchema, TABLE_NAMES, type CheckedConfig } from "./config.js";

function describe(issue: z.core.$ZodIssue): string {
  const path = issue.path.join(".");
  if (issue.code === "unrecognized_keys") {
    const keys = issue.keys.map((key) => (path ? `${path}.${key}` : key)).join(", ");
    const hint = issue.path.at(-1) === "tables" ? ` The tables are ${TABLE_NAMES.join(", ")}.` : "";
    return `Unknown setting ${keys}. Check its spelling, or remove it.${hint}`;
  }
  const cause = issue.code === "invalid_key" ? (issue.issues[0] ?? issue) : issue;
  return `Bad setting ${path || "(the whole configuration)"}: ${cause.message}.`;
}

/** Refuses unknown keys and bad values, naming every one. No value is echoed, as it may be a secret. */
export function checkConfig(given: unknown): CheckedConfig {
  const result = configSchema.safeParse(given);
  if (result.success) return result.data;
  throw new SetupError(result.error.issues.map(describe).join("\n"));
}

#!/usr/bin/env node
import { readFileSync } from "node:fs";
import { Command } from "commander";
import { PlauditError, SetupError } from "../domain/errors.js";

const manifest = readFileSync(new URL("../../package.json", import.meta.url), "utf8");
const { description, version } = JSON.parse(manifest) as { description: string; version: string };

function describe(error: unknown): string {
  if (error instanceof SetupError) return error.message;
  if (!(error instanceof PlauditError))
    return error instanceof Error ? (error.stack ?? error.message) : String(error);
  return `${error.code}  ${error.message}${error.cause instanceof Error ? `\nCause: ${error.cause.message}` : ""}`;
}

// Whoever reads the results, such as `head`, has had enough.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
  process.exit();
});

const program = new Command("plaudit").description(description).version(version);
// The commands load the database drivers, which takes far longer than printing the version does.
if (!["--version", "-V"].includes(process.argv[2] ?? "")) {
  (await import("./serve-command.js")).addServeCommand(program);
  (await import("./schema-commands.js")).addSchemaCommands(program);
  (await import("./store-commands.js")).addStoreCommands(program);
  (await import("./transfer-commands.js")).addTransferCommands(program);
  (await import("./webhook-commands.js")).addWebhookCommands(program);
}

try {
  await program.parseAsync();
} catch (error) {
  process.stderr.write(`${describe(error)}\n`);
  process.exitCode = 1;
}

import { readFileSync } from "node:fs";
import { Command, CommanderError } from "commander";
import { PlauditError, SetupError } from "../domain/errors.js";

const manifest = readFileSync(new URL("../../package.json", import.meta.url), "utf8");
const { description, version } = JSON.parse(manifest) as { description: string; version: string };

function describe(error: unknown): string {
  if (error instanceof SetupError) return error.message;
  if (!(error instanceof PlauditError))
    return error instanceof Error ? (error.stack ?? error.message) : String(error);
  return `${error.code}  ${error.message}${error.cause instanceof Error ? `\nCause: ${error.cause.message}` : ""}`;
}

/** Runs the `plaudit` command with these arguments. A failure is printed, and sets the process's exit code. */
export async function runCommand(args: string[]): Promise<void> {
  const program = new Command("plaudit").description(description).version(version).exitOverride();
  // The commands load the database drivers, which takes far longer than printing the version does.
  if (!["--version", "-V"].includes(args[0] ?? "")) {
    (await import("./serve-command.js")).addServeCommand(program);
    (await import("./schema-commands.js")).addSchemaCommands(program);
    (await import("./type-commands.js")).addTypeCommands(program);
    (await import("./token-command.js")).addTokenCommand(program);
    (await import("./formula-commands.js")).addFormulaCommands(program);
    (await import("./rank-command.js")).addRankCommand(program);
    (await import("./moderation-commands.js")).addModerationCommands(program);
    (await import("./patterns-command.js")).addPatternsCommand(program);
    (await import("./stats-command.js")).addStatsCommand(program);
    (await import("./recount-command.js")).addRecountCommand(program);
    (await import("./transfer-commands.js")).addTransferCommands(program);
    (await import("./webhook-commands.js")).addWebhookCommands(program);
  }

  try {
    await program.parseAsync(args, { from: "user" });
  } catch (error) {
    // Commander has printed its own: a usage error, the help or the version.
    if (!(error instanceof CommanderError)) process.stderr.write(`${describe(error)}\n`);
    process.exitCode = error instanceof CommanderError ? error.exitCode : 1;
  }
}

import type { Command } from "commander";
import { loadSettings } from "../config/load.js";
import { tenantSettings } from "../config/settings.js";
import { DEFAULT_REACTER_TYPE } from "../domain/refs.js";
import { HOUR_MS } from "../domain/time.js";
import { addCommand, printResult, type CommonFlags } from "./command.js";

async function token(key: string, flags: CommonFlags & { type: string }): Promise<void> {
  // Loaded here, so that the other commands start without the JWT library.
  const { Tokens } = await import("../server/auth/tokens.js");
  const settings = await loadSettings(flags);
  const tokens = new Tokens(settings, tenantSettings(settings, flags.tenant));
  const signed = await tokens.sign({ type: flags.type, key }, 24 * HOUR_MS);
  printResult(flags, signed, signed.token);
}

export function addTokenCommand(program: Command): void {
  addCommand(program, "token <key>", "sign a JWT to try things with; it lasts a day")
    .option("--type <type>", "the reacter's type", DEFAULT_REACTER_TYPE)
    .action(token);
}

#!/usr/bin/env node
import { runCommand } from "./program.js";

// Whoever reads the results, such as `head`, has had enough.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
  process.exit();
});

await runCommand(process.argv.slice(2));
